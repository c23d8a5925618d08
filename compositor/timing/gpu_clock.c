// Finds out when the GPU finished drawing a frame, from the fences on its buffer.
#include "compositor/timing/gpu_clock.h"

#include "util/alloc.h"

#include <errno.h>
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wlr/types/wlr_buffer.h>

#define MAX_FENCES 8
#define SIGNALLED 1
#define INTERVAL 8 // frames

void gpu_clock_init(struct gpu_clock *clock) {
	*clock = (struct gpu_clock){.fence = -1};
}

void gpu_clock_finish(struct gpu_clock *clock) {
	if (clock->fence >= 0) {
		close(clock->fence);
	}
	clock->fence = -1;
}

void gpu_clock_start(
	struct gpu_clock *clock, struct wlr_buffer *drawn, int64_t pixels, int64_t begun) {
	gpu_clock_finish(clock);
	struct wlr_dmabuf_attributes dmabuf;
	if (!pixels || clock->unsupported ||
		(++clock->untimed < INTERVAL && pixels <= clock->pixels * 5 / 4) ||
		!wlr_buffer_get_dmabuf(drawn, &dmabuf)) {
		return;
	}
	clock->untimed = 0;
	clock->pixels = pixels;
	struct dma_buf_export_sync_file writers = {.flags = DMA_BUF_SYNC_READ, .fd = -1};
	if (ioctl(dmabuf.fd[0], DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &writers) == 0) {
		clock->fence = writers.fd;
		clock->begun = begun;
	} else {
		clock->unsupported = errno == ENOTTY; // before Linux 6.0
	}
}

int64_t gpu_clock_stop(struct gpu_clock *clock) {
	struct sync_fence_info fences[MAX_FENCES] = {0};
	struct sync_file_info file = {
		.num_fences = LENGTH(fences), .sync_fence_info = (uintptr_t)fences};
	bool known = clock->fence >= 0 && ioctl(clock->fence, SYNC_IOC_FILE_INFO, &file) == 0 &&
		file.status == SIGNALLED;
	gpu_clock_finish(clock);
	int64_t duration = known ? 0 : -1;
	for (uint32_t i = 0; known && i < file.num_fences; i++) {
		int64_t own = (int64_t)fences[i].timestamp_ns - clock->begun;
		duration = own > duration ? own : duration;
	}
	return duration;
}
