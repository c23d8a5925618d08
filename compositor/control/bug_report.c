// `scrimctl report`: all that a bug report about the display needs.
#include "compositor/control/bug_report.h"

#include "compositor/control/command.h"
#include "compositor/control/json_report.h"
#include "compositor/display/kms/device.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/format_name.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <wlr/backend/drm.h>
#include <wlr/backend/multi.h>
#include <wlr/version.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

// Takes over `text`.
static void add_owned(yyjson_mut_doc *doc, yyjson_mut_val *object, const char *key, char *text) {
	report_text(doc, object, key, text);
	free(text);
}

static void add_versions(struct call *call) {
	static const char *const backends[] = {"auto", "drm", "wayland", "x11", "headless"};
	const struct outputs *outputs = call->desktop->outputs;
	struct utsname system = {0};
	uname(&system);
	report_text(call->doc, call->result, "scrim", SCRIM_VERSION);
	report_text(call->doc, call->result, "wlroots", WLR_VERSION_STR);
	add_owned(call->doc, call->result, "kernel",
		xformat("%s %s %s", system.sysname, system.release, system.machine));
	report_text(call->doc, call->result, "backend", backends[call->desktop->backend->kind]);
	yyjson_mut_obj_add_bool(call->doc, call->result, "active", outputs->timing.session_active);
	report_text(call->doc, call->result, "renderer", outputs->renderer->name);
	report_text(call->doc, call->result, "renderer_driver", outputs->renderer->driver);
	yyjson_mut_obj_add_bool(call->doc, call->result, "gpu", outputs->renderer->on_gpu);
	yyjson_mut_obj_add_bool(call->doc, call->result, "planes", outputs->timing.planes);
}

static bool have_same_modifiers(const struct wlr_drm_format *a, const struct wlr_drm_format *b) {
	bool same = a->len == b->len;
	for (size_t i = 0; same && i < a->len; i++) {
		same = a->modifiers[i] == b->modifiers[i];
	}
	return same;
}

// Formats that have the same modifiers make one group.
static void add_formats(
	yyjson_mut_doc *doc, yyjson_mut_val *groups, const struct wlr_drm_format_set *set) {
	for (size_t i = 0; i < set->len; i++) {
		const struct wlr_drm_format *format = &set->formats[i];
		size_t first = 0;
		while (!have_same_modifiers(&set->formats[first], format)) {
			first++;
		}
		if (first < i) {
			continue;
		}
		yyjson_mut_val *group = yyjson_mut_arr_add_obj(doc, groups);
		yyjson_mut_val *formats = yyjson_mut_obj_add_arr(doc, group, "formats");
		yyjson_mut_val *modifiers = yyjson_mut_obj_add_arr(doc, group, "modifiers");
		for (size_t other = i; other < set->len; other++) {
			if (have_same_modifiers(&set->formats[other], format)) {
				yyjson_mut_arr_add_strcpy(
					doc, formats, format_name(set->formats[other].format).text);
			}
		}
		for (size_t m = 0; m < format->len; m++) {
			if (format->modifiers[m] != DRM_FORMAT_MOD_INVALID) {
				yyjson_mut_arr_add_strcpy(doc, modifiers, modifier_name(format->modifiers[m]).text);
			}
		}
	}
}

static char *describe_zpos(const struct kms_zpos *zpos) {
	if (zpos->kind == KMS_ZPOS_RANGE) {
		return xformat("%d to %d", zpos->min, zpos->max);
	}
	return zpos->kind == KMS_ZPOS_FIXED ? xformat("%d", zpos->min) : NULL;
}

static void add_plane(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct kms_device *device,
	const struct kms_plane *plane) {
	static const char *const types[] = {[DRM_PLANE_TYPE_OVERLAY] = "overlay",
		[DRM_PLANE_TYPE_PRIMARY] = "primary",
		[DRM_PLANE_TYPE_CURSOR] = "cursor"};
	yyjson_mut_obj_add_uint(doc, object, "id", plane->id);
	report_text(doc, object, "type", plane->type < LENGTH(types) ? types[plane->type] : NULL);
	drmModePlane *state = drmModeGetPlane(device->fd, plane->id);
	yyjson_mut_obj_add_val(doc, object, "lit_on",
		state && state->crtc_id ? yyjson_mut_uint(doc, state->crtc_id) : yyjson_mut_null(doc));
	drmModeFreePlane(state);
	yyjson_mut_val *crtcs = yyjson_mut_obj_add_arr(doc, object, "crtcs");
	for (int i = 0; i < device->crtc_count; i++) {
		if (plane->possible_crtcs & 1U << i) {
			yyjson_mut_arr_add_uint(doc, crtcs, device->crtcs[i]);
		}
	}
	add_owned(doc, object, "zpos", describe_zpos(&plane->zpos));
	yyjson_mut_val *properties = yyjson_mut_obj_add_arr(doc, object, "properties");
	for (int property = KMS_FIRST_OPTIONAL; property < KMS_PROPERTY_COUNT; property++) {
		if (plane->properties[property]) {
			yyjson_mut_arr_add_str(doc, properties, kms_property_name(property));
		}
	}
	add_formats(doc, yyjson_mut_obj_add_arr(doc, object, "takes"), &plane->formats);
}

static char *describe_bus_id(int fd) {
	drmDevice *info = NULL;
	char *text = drmGetDevice2(fd, 0, &info) == 0 && info->bustype == DRM_BUS_PCI
		? xformat("%04x:%04x", info->deviceinfo.pci->vendor_id, info->deviceinfo.pci->device_id)
		: NULL;
	drmFreeDevice(&info);
	return text;
}

static void add_card(struct wlr_backend *backend, void *data) {
	if (!wlr_backend_is_drm(backend)) {
		return;
	}
	struct call *call = data;
	yyjson_mut_doc *doc = call->doc;
	yyjson_mut_val *card = yyjson_mut_arr_add_obj(doc, yyjson_mut_obj_get(call->result, "cards"));
	const struct kms_device *device = kms_device_of(backend);
	add_owned(doc, card, "node", drmGetDeviceNameFromFd2(device->fd));
	drmVersion *version = drmGetVersion(device->fd);
	add_owned(doc, card, "driver",
		version ? xformat("%s %d.%d.%d", version->name, version->version_major,
					  version->version_minor, version->version_patchlevel)
				: NULL);
	drmFreeVersion(version);
	add_owned(doc, card, "pci_id", describe_bus_id(device->fd));
	yyjson_mut_obj_add_bool(doc, card, "secondary", wlr_drm_backend_get_parent(backend));
	yyjson_mut_obj_add_bool(doc, card, "atomic", device->atomic);
	yyjson_mut_obj_add_bool(doc, card, "modifiers", device->modifiers);
	yyjson_mut_val *planes = yyjson_mut_obj_add_arr(doc, card, "planes");
	for (int i = 0; i < device->plane_count; i++) {
		add_plane(doc, yyjson_mut_arr_add_obj(doc, planes), device, &device->planes[i]);
	}
}

static char *describe_buffer(struct wlr_buffer *buffer) {
	if (!buffer) {
		return NULL;
	}
	struct buffer_format format = buffer_get_format(buffer);
	return xformat("%dx%d %s %s", buffer->width, buffer->height, format_name(format.format).text,
		format.dmabuf ? modifier_name(format.modifier).text : "shm");
}

static void add_output(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output) {
	struct wlr_output *wlr = output->wlr_output;
	const struct composer *composer = &output->scheduler.composer;
	report_layers(doc, object, output);
	yyjson_mut_val *layers = yyjson_mut_obj_get(object, "layers");
	for (size_t i = 0, row = 0; composer->display && i < composer->list.count; i++) {
		if (composer->list.stack[i]) {
			add_owned(doc, yyjson_mut_arr_get(layers, row++), "buffer",
				describe_buffer(layer_buffer(composer->list.stack[i])));
		}
	}
	add_owned(doc, object, "monitor",
		wlr->make ? xformat("%s %s", wlr->make, wlr->model ? wlr->model : "") : NULL);
	add_owned(doc, object, "mode",
		wlr->enabled ? xformat("%dx%d@%g, scale %g, transform %s%s", wlr->width, wlr->height,
						   wlr->refresh / 1000.0, wlr->scale, transform_name(wlr->transform),
						   wlr->adaptive_sync_status ? ", adaptive sync" : "")
					 : NULL);
	add_owned(doc, object, "primary_buffer", describe_buffer(composer->target.blank));
	if (wlr_output_is_drm(wlr)) {
		const struct kms_device *device = kms_device_of(wlr->backend);
		int crtc = kms_device_find_crtc(device, wlr_drm_connector_get_id(wlr));
		add_owned(doc, object, "card", drmGetDeviceNameFromFd2(device->fd));
		yyjson_mut_obj_add_val(doc, object, "crtc",
			crtc < 0 ? yyjson_mut_null(doc) : yyjson_mut_uint(doc, device->crtcs[crtc]));
	}
	yyjson_mut_obj_add_uint(doc, object, "frames", composer->stats.frames);
	yyjson_mut_obj_add_uint(doc, object, "missed_vblanks", composer->stats.missed_vblanks);
	yyjson_mut_obj_add_uint(doc, object, "failed_commits", composer->stats.failed_commits);
}

static void add_failure_log(
	struct call *call, const char *key, const struct failure_log *failure_log) {
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, key);
	for (size_t i = 0; i < failure_log->length; i++) {
		const struct failure_log_entry *entry = &failure_log->entries[i];
		yyjson_mut_val *item = yyjson_mut_arr_add_obj(call->doc, list);
		yyjson_mut_obj_add_int(call->doc, item, "time", entry->time);
		yyjson_mut_obj_add_uint(call->doc, item, "count", entry->count);
		report_text(call->doc, item, "output", entry->output);
		report_text(call->doc, item, "what", entry->what);
		report_text(call->doc, item, "why", entry->why);
	}
}

bool diagnosis_run(struct call *call) {
	const struct outputs *outputs = call->desktop->outputs;
	add_versions(call);
	yyjson_mut_obj_add_arr(call->doc, call->result, "cards");
	if (call->desktop->backend->all) {
		wlr_multi_for_each_backend(call->desktop->backend->all, add_card, call);
	}
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, "outputs");
	const struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		add_output(call->doc, yyjson_mut_arr_add_obj(call->doc, list), output);
	}
	add_failure_log(call, "refusals", &outputs->failure_logs.refusals);
	add_failure_log(call, "failures", &outputs->failure_logs.failures);
	return true;
}
