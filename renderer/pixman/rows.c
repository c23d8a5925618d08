// Vector kernels for the commonest strokes.
#include "renderer/pixman/rows.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define INLINE __attribute__((always_inline)) inline
#define LANES 8
// A job of this many pixels would only push its own source out of the cache, so its stores go
// around that.
#define STREAM_FROM (1 << 16)

enum mode {
	COPY,
	BLEND,
	OVER_PICTURE,
	OVER_COLOR,
};

// x * y / 255, rounded as pixman does.
AVX2 static INLINE __m256i scale(__m256i x, __m256i y) {
	return _mm256_mulhi_epu16(_mm256_add_epi16(_mm256_mullo_epi16(x, y), _mm256_set1_epi16(0x80)),
		_mm256_set1_epi16(0x101));
}

AVX2 static INLINE __m256i over(__m256i source, __m256i beneath) {
	const __m256i spread = _mm256_setr_epi8(3, -1, 3, -1, 7, -1, 7, -1, 11, -1, 11, -1, 15, -1, 15,
		-1, 3, -1, 3, -1, 7, -1, 7, -1, 11, -1, 11, -1, 15, -1, 15, -1);
	__m256i rest = _mm256_shuffle_epi8(_mm256_xor_si256(source, _mm256_set1_epi8(-1)), spread);
	__m256i even = scale(_mm256_and_si256(beneath, _mm256_set1_epi16(0xff)), rest);
	__m256i odd = scale(_mm256_srli_epi16(beneath, 8), rest);
	return _mm256_adds_epu8(source, _mm256_or_si256(even, _mm256_slli_epi16(odd, 8)));
}

AVX2 static INLINE __m256i combine(enum mode mode, __m256i source, __m256i beneath) {
	const __m256i alpha = _mm256_slli_epi32(_mm256_set1_epi32(0xff), 24);
	if (mode == COPY) {
		return _mm256_or_si256(source, alpha);
	}
	return over(source, mode == OVER_PICTURE ? _mm256_or_si256(beneath, alpha) : beneath);
}

struct row {
	uint32_t *target;
	const uint32_t *source, *beneath;
	__m256i color;
};

// Fewer than LANES pixels, from `x` on.
AVX2 static INLINE void do_few(enum mode mode, const struct row *row, int x, int count) {
	if (count > 0) {
		__m256i mask =
			_mm256_cmpgt_epi32(_mm256_set1_epi32(count), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
		__m256i beneath = mode == BLEND || mode == OVER_PICTURE
			? _mm256_maskload_epi32((const int *)row->beneath + x, mask)
			: row->color;
		_mm256_maskstore_epi32((int *)row->target + x, mask,
			combine(mode, _mm256_maskload_epi32((const int *)row->source + x, mask), beneath));
	}
}

AVX2 static INLINE void do_row(enum mode mode, const struct row *row, int width, bool stream) {
	int x = (int)(-(uintptr_t)row->target / sizeof(uint32_t) % LANES);
	x = x < width ? x : width;
	do_few(mode, row, 0, x);
	for (; x + LANES <= width; x += LANES) {
		__m256i beneath = mode == BLEND || mode == OVER_PICTURE
			? _mm256_loadu_si256((const void *)(row->beneath + x))
			: row->color;
		__m256i result =
			combine(mode, _mm256_loadu_si256((const void *)(row->source + x)), beneath);
		if (stream) {
			_mm256_stream_si256((void *)(row->target + x), result);
		} else {
			_mm256_store_si256((void *)(row->target + x), result);
		}
	}
	do_few(mode, row, x, width - x);
}

AVX2 static INLINE void do_job(enum mode mode, const struct row_job *job) {
	const struct rows *beneath = mode == OVER_PICTURE ? &job->beneath : &job->target;
	bool stream = job->final && mode != BLEND && (int64_t)job->width * job->height >= STREAM_FROM;
	for (size_t y = 0; y < (size_t)job->height; y++) {
		struct row row = {
			job->target.first + y * job->target.stride,
			job->source.first + y * job->source.stride,
			beneath->first + y * beneath->stride,
			_mm256_set1_epi32((int)job->color),
		};
		do_row(mode, &row, job->width, stream);
	}
	_mm_sfence();
}

AVX2 static void copy(const struct row_job *job) {
	do_job(COPY, job);
}

AVX2 static void blend(const struct row_job *job) {
	do_job(BLEND, job);
}

AVX2 static void blend_over(const struct row_job *job) {
	if (job->beneath.first) {
		do_job(OVER_PICTURE, job);
	} else {
		do_job(OVER_COLOR, job);
	}
}

const struct row_kernels *row_kernels_find(void) {
	static const struct row_kernels avx2 = {copy, blend, blend_over};
	return __builtin_cpu_supports("avx2") ? &avx2 : NULL;
}

#else

const struct row_kernels *row_kernels_find(void) {
	return NULL;
}

#endif
