// The picture is right when every two layers that overlap are on planes that are known to stack in
// their order, each on its own side of the primary plane and all beneath the cursor. Planes without
// zpos have no known order among themselves, so they take only layers that overlap no other.
//
// Formats differ from plane to plane, and a fixed zpos ties the order to the choice of plane, so a
// first choice can be a dead end. The search goes up the layers and backtracks. Each layer takes
// the lowest free zpos above the layers that it covers, which leaves the most room for the rest.
// Of planes that are alike for these layers only one is tried, so a pool of them costs nothing.
//
// The kernel is not asked. What only it knows, such as scalers and bandwidth, is left to the test
// commit that follows.
#include "compositor/display/kms/plane_assignment.h"

#include "util/buffer.h"
#include "util/region.h"

#include <limits.h>
#include <xf86drmMode.h>

// Enough to try every order of six planes.
#define MAX_STEPS 4000

// Layers, one bit each.
typedef uint32_t layer_set;

struct search {
	const struct kms_crtc *crtc;
	struct kms_layer *layers;
	int count;
	plane_set available;
	layer_set takes[KMS_MAX_PLANES];
	layer_set wanted;
	int steps;
};

// wlroots gives each plane, in order, to the first CRTC that it suits and that has none yet.
static int find_own_plane(const struct kms_plane *planes, int count, int index, uint32_t type) {
	uint32_t served = 0;
	for (int i = 0; i < count; i++) {
		uint32_t waiting = planes[i].type == type ? planes[i].possible_crtcs & ~served : 0;
		if (waiting && __builtin_ctz(waiting) == index) {
			return i;
		}
		served |= waiting & -waiting;
	}
	return KMS_NO_PLANE;
}

struct kms_crtc kms_crtc_describe(const struct kms_plane *planes, int count, int index) {
	struct kms_crtc crtc = {
		.planes = planes,
		.primary = find_own_plane(planes, count, index, DRM_PLANE_TYPE_PRIMARY),
		.cursor = find_own_plane(planes, count, index, DRM_PLANE_TYPE_CURSOR),
		.cursor_zpos = INT_MAX,
	};
	if (crtc.primary == KMS_NO_PLANE) {
		return crtc;
	}
	crtc.primary_zpos = planes[crtc.primary].zpos.min;
	if (crtc.cursor != KMS_NO_PLANE && planes[crtc.cursor].zpos.kind != KMS_ZPOS_ABSENT) {
		crtc.cursor_zpos = planes[crtc.cursor].zpos.max;
	}
	for (int i = 0; i < count; i++) {
		const struct kms_plane *plane = &planes[i];
		bool between = plane->zpos.kind == KMS_ZPOS_ABSENT ||
			max_int(plane->zpos.min, crtc.primary_zpos + 1) <=
				min_int(plane->zpos.max, crtc.cursor_zpos - 1);
		bool beneath = plane->zpos.kind != KMS_ZPOS_ABSENT && plane->zpos.min < crtc.primary_zpos &&
			planes[crtc.primary].premultiplied;
		if (plane->type == DRM_PLANE_TYPE_OVERLAY && plane->possible_crtcs & 1U << index) {
			crtc.overlays |= between ? plane_bit(i) : 0;
			crtc.underlays |= beneath ? plane_bit(i) : 0;
		}
	}
	return crtc;
}

bool kms_plane_takes(const struct kms_plane *plane, uint32_t format, uint64_t modifier) {
	return wlr_drm_format_set_has(&plane->formats, format, modifier) &&
		(plane->bt709 || !format_is_yuv(format));
}

static bool can_show(const struct kms_crtc *crtc, int index, const struct kms_layer *layer) {
	const struct kms_plane *plane = &crtc->planes[index];
	const struct plane_style *style = &layer->style;
	return (style->underlay ? crtc->underlays : crtc->overlays) & plane_bit(index) &&
		kms_plane_takes(plane, layer->format, layer->modifier) &&
		(plane->premultiplied || style->opaque) &&
		(plane->properties[KMS_ALPHA] || style->transparency == 0) &&
		kms_plane_rotation(plane, style->transform);
}

static bool is_wanted(const struct search *search, int layer) {
	return search->wanted & 1U << layer;
}

static bool zpos_is_taken(const struct search *search, int layer, int zpos) {
	for (int lower = 0; lower < layer; lower++) {
		if (is_wanted(search, lower) && search->layers[lower].zpos == zpos) {
			return true;
		}
	}
	return false;
}

// Puts a layer on a plane, given the layers beneath it. False if it cannot stack right there.
static bool place(const struct search *search, int index, int plane) {
	const struct kms_plane *planes = search->crtc->planes;
	const struct kms_zpos *range = &planes[plane].zpos;
	struct kms_layer *layer = &search->layers[index];
	bool underlay = layer->style.underlay;
	int zpos = underlay ? range->min : max_int(range->min, search->crtc->primary_zpos + 1);
	int ceiling = underlay ? search->crtc->primary_zpos : search->crtc->cursor_zpos;
	for (int i = 0; i < index; i++) {
		const struct kms_layer *lower = &search->layers[i];
		if (is_wanted(search, i) && boxes_overlap(&lower->box, &layer->box)) {
			if (range->kind == KMS_ZPOS_ABSENT ||
				planes[lower->plane].zpos.kind == KMS_ZPOS_ABSENT) {
				return false;
			}
			zpos = max_int(zpos, lower->zpos + 1);
		}
	}
	// Some drivers refuse two planes with one zpos, even where they do not meet.
	while (zpos_is_taken(search, index, zpos)) {
		zpos++;
	}
	layer->plane = plane;
	layer->zpos = range->kind == KMS_ZPOS_ABSENT ? 0 : zpos;
	return range->kind == KMS_ZPOS_ABSENT || (zpos <= range->max && zpos < ceiling);
}

// Low planes first, then those that other CRTCs cannot use, then the plainest. No property says
// which planes scale, but it is those with the most formats, so a scaled layer asks for one of
// them.
static bool is_preferred(const struct kms_plane *a, const struct kms_plane *b, bool scaled) {
	if (scaled && a->zpos.kind != KMS_ZPOS_FIXED && a->formats.len != b->formats.len) {
		return a->formats.len > b->formats.len;
	}
	if (a->zpos.min != b->zpos.min) {
		return a->zpos.min < b->zpos.min;
	}
	int sharers = __builtin_popcount(a->possible_crtcs) - __builtin_popcount(b->possible_crtcs);
	return sharers ? sharers < 0 : a->formats.len < b->formats.len;
}

// Takes the best plane out of `candidates`, and with it all that would fare the same.
static int take_candidate(const struct search *search, plane_set *candidates, bool scaled) {
	const struct kms_plane *planes = search->crtc->planes;
	int best = plane_set_first(*candidates);
	for (plane_set rest = *candidates; rest; rest &= rest - 1) {
		int plane = plane_set_first(rest);
		best = is_preferred(&planes[plane], &planes[best], scaled) ? plane : best;
	}
	for (plane_set rest = *candidates; rest; rest &= rest - 1) {
		int plane = plane_set_first(rest);
		const struct kms_zpos *a = &planes[plane].zpos, *b = &planes[best].zpos;
		if (search->takes[plane] == search->takes[best] && a->kind == b->kind && a->min == b->min &&
			a->max == b->max) {
			*candidates &= ~plane_bit(plane);
		}
	}
	return best;
}

static plane_set planes_taking(const struct search *search, int layer, plane_set among) {
	plane_set found = 0;
	for (; among; among &= among - 1) {
		int plane = plane_set_first(among);
		found |= search->takes[plane] & 1U << layer ? plane_bit(plane) : 0;
	}
	return found;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than the number of layers
static bool place_from(struct search *search, int index, plane_set vacant) {
	while (index < search->count && !is_wanted(search, index)) {
		index++;
	}
	if (index == search->count) {
		return true;
	}
	plane_set candidates = planes_taking(search, index, vacant);
	while (candidates && search->steps++ < MAX_STEPS) {
		int plane = take_candidate(search, &candidates, search->layers[index].scaled);
		if (place(search, index, plane) &&
			place_from(search, index + 1, vacant & ~plane_bit(plane))) {
			return true;
		}
	}
	return false;
}

static bool place_all(struct search *search, layer_set wanted) {
	search->wanted = wanted;
	search->steps = 0;
	return __builtin_popcount(wanted) <= __builtin_popcountll(search->available) &&
		place_from(search, 0, search->available);
}

void kms_assign(
	const struct kms_crtc *crtc, plane_set available, struct kms_layer *layers, int count) {
	struct search search = {
		crtc, layers, count, .available = available & (crtc->overlays | crtc->underlays)};
	layer_set wanted = 0;
	for (int i = 0; i < count; i++) {
		for (plane_set rest = search.available; rest; rest &= rest - 1) {
			int plane = plane_set_first(rest);
			if (can_show(crtc, plane, &layers[i])) {
				search.takes[plane] |= 1U << i;
			}
		}
		if (!layers[i].refusal && !planes_taking(&search, i, search.available)) {
			layers[i].refusal =
				"no available overlay takes its format and modifier, or can blend or turn it";
		}
		wanted |= layers[i].refusal ? 0 : 1U << i;
	}
	if (!place_all(&search, wanted)) {
		layer_set kept = 0;
		for (int i = MAX_PLANES - 1; i >= 0; i--) {
			if (wanted & 1U << i && place_all(&search, kept | 1U << i)) {
				kept |= 1U << i;
			} else if (wanted & 1U << i) {
				layers[i].refusal = "no overlay is left that could stack in its place";
			}
		}
		place_all(&search, kept);
	}
	for (int i = 0; i < count; i++) {
		layers[i].plane = layers[i].refusal ? KMS_NO_PLANE : layers[i].plane;
	}
}
