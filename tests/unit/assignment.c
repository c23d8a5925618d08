// Random layers on models of real display controllers. Each request is applied to the model, which
// then stacks its planes as the kernel would.
#include "compositor/display/kms/atomic_request.h"
#include "tests/unit/controllers.h"
#include "tests/unit/unit.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/region.h"

#include <string.h>

#define ROUNDS 4000
#define CRTC_ID 1000
#define FIRST_FRAMEBUFFER 2000

// A plane's id is its index, and a property's id is one more than its enum value.
struct controller {
	const struct model_planes *models[KMS_MAX_PLANES];
	struct kms_plane planes[KMS_MAX_PLANES];
	int count;
};

struct scene {
	const struct controller *controller;
	int index; // of the CRTC
	struct kms_crtc crtc;
	plane_set available;
	struct kms_frame frame;
};

static void add_plane(struct controller *controller, const struct model_planes *model) {
	static const enum kms_zpos_kind kinds[] = {KMS_ZPOS_ABSENT, KMS_ZPOS_FIXED, KMS_ZPOS_RANGE};
	controller->models[controller->count] = model;
	struct kms_plane *plane = &controller->planes[controller->count];
	*plane = (struct kms_plane){
		.id = controller->count++,
		.type = model->type,
		.possible_crtcs = model->possible_crtcs,
		.zpos = {kinds[model->zpos], model->zpos_min, model->zpos_max},
		.premultiplied = true,
		.bt709 = model->color_properties,
	};
	for (int property = 0; property <= KMS_ZPOS; property++) {
		plane->properties[property] = property < KMS_ZPOS || model->zpos ? property + 1 : 0;
	}
	for (const struct model_formats *group = model->groups;
		group < model->groups + LENGTH(model->groups) && group->formats; group++) {
		for (const uint32_t *format = group->formats; *format; format++) {
			for (const uint64_t *m = group->modifiers; *m != DRM_FORMAT_MOD_INVALID; m++) {
				wlr_drm_format_set_add(&plane->formats, *format, *m);
			}
		}
	}
}

static void controller_init(struct controller *controller, const struct model_controller *model) {
	controller->count = 0;
	for (const struct model_planes *run = model->planes; run->count; run++) {
		for (int i = 0; i < run->count; i++) {
			add_plane(controller, run);
		}
	}
}

static void controller_finish(struct controller *controller) {
	for (int i = 0; i < controller->count; i++) {
		kms_plane_finish(&controller->planes[i]);
	}
}

// Most layers are plain RGB. The rest have a format and a modifier of any plane, in any pairing.
static struct kms_layer random_layer(const struct controller *controller, uint64_t *seed) {
	int largest = random_int(seed, 10, 80);
	struct kms_layer layer = {
		.format = random_int(seed, 0, 1) ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_ARGB8888,
		.modifier = DRM_FORMAT_MOD_LINEAR,
		.box = {random_int(seed, 0, 99), random_int(seed, 0, 99), random_int(seed, 4, largest),
			random_int(seed, 4, largest)},
		.scaled = random_int(seed, 0, 4) == 0,
	};
	if (random_int(seed, 0, 2) == 0) {
		const struct wlr_drm_format_set *set =
			&controller->planes[random_int(seed, 0, controller->count - 1)].formats;
		const struct wlr_drm_format *a = &set->formats[random_int(seed, 0, (int)set->len - 1)],
									*b = &set->formats[random_int(seed, 0, (int)set->len - 1)];
		layer.format = a->format;
		layer.modifier = b->modifiers[random_int(seed, 0, (int)b->len - 1)];
	}
	return layer;
}

static struct scene random_scene(
	const struct controller *controller, int crtcs, int most_layers, uint64_t *seed) {
	struct scene scene = {.controller = controller, .index = random_int(seed, 0, crtcs - 1)};
	scene.crtc = kms_crtc_describe(controller->planes, controller->count, scene.index);
	bool alone = random_int(seed, 0, 1);
	for (int i = 0; i < controller->count; i++) {
		scene.available |= alone || random_int(seed, 0, 3) ? plane_bit(i) : 0;
	}
	scene.frame.count = random_int(seed, 0, most_layers);
	for (int i = 0; i < scene.frame.count; i++) {
		scene.frame.layers[i] = random_layer(controller, seed);
		scene.frame.sources[i].framebuffer = FIRST_FRAMEBUFFER + i;
	}
	kms_assign(&scene.crtc, scene.available, scene.frame.layers, scene.frame.count);
	return scene;
}

static bool may_show(const struct scene *scene, int plane, const struct kms_layer *layer) {
	const struct model_planes *model = scene->controller->models[plane];
	return model->type == DRM_PLANE_TYPE_OVERLAY && model->possible_crtcs & 1U << scene->index &&
		scene->available & plane_bit(plane) &&
		wlr_drm_format_set_has(
			&scene->controller->planes[plane].formats, layer->format, layer->modifier) &&
		(model->color_properties || !format_is_yuv(layer->format));
}

struct kernel_state {
	uint64_t values[KMS_MAX_PLANES][KMS_PROPERTY_COUNT];
};

// The last session may have left any zpos.
static void apply(const struct scene *scene, struct kernel_state *kernel, uint64_t *seed) {
	const struct controller *controller = scene->controller;
	*kernel = (struct kernel_state){0};
	for (int i = 0; i < controller->count; i++) {
		const struct model_planes *model = controller->models[i];
		kernel->values[i][KMS_ZPOS] = random_int(seed, 0, 1)
			? model->zpos_initial
			: random_int(seed, model->zpos_min, model->zpos_max);
	}
	struct kms_request request;
	plane_set shown = kms_frame_planes(&scene->frame);
	kms_request_init(&request, &scene->crtc, CRTC_ID, &scene->frame, shown, 0);
	assert_int_equal(request.count > 0, shown != 0);
	for (size_t i = 0; i < request.count; i++) {
		const struct kms_setting *setting = &request.settings[i];
		int plane = (int)setting->object;
		const struct model_planes *model = controller->models[plane];
		if (setting->property - 1 == KMS_ZPOS) {
			assert_int_equal(model->zpos, MODEL_RANGE_ZPOS);
			assert_in_range(setting->value, model->zpos_min, model->zpos_max);
		}
		bool is_wlroots = plane == scene->crtc.primary || plane == scene->crtc.cursor;
		assert_true(is_wlroots ? setting->property - 1 == KMS_ZPOS
							   : (scene->available & plane_bit(plane)) != 0);
		kernel->values[plane][setting->property - 1] = setting->value;
	}
}

// Without zpos, only the order of the types is known.
static bool is_beneath(const struct scene *scene, const struct kernel_state *kernel, int a, int b) {
	const struct model_planes *lower = scene->controller->models[a],
							  *upper = scene->controller->models[b];
	if (!lower->zpos || !upper->zpos) {
		return lower->type == DRM_PLANE_TYPE_PRIMARY || upper->type == DRM_PLANE_TYPE_CURSOR;
	}
	return kernel->values[a][KMS_ZPOS] < kernel->values[b][KMS_ZPOS];
}

static void check_picture(const struct scene *scene, uint64_t *seed) {
	struct kernel_state kernel;
	apply(scene, &kernel, seed);
	for (int i = 0; i < scene->frame.count; i++) {
		const struct kms_layer *layer = &scene->frame.layers[i];
		if (layer->refusal) {
			continue;
		}
		const uint64_t *values = kernel.values[layer->plane];
		assert_true(may_show(scene, layer->plane, layer));
		assert_int_equal(values[KMS_FB_ID], FIRST_FRAMEBUFFER + i);
		assert_int_equal(values[KMS_CRTC_ID], CRTC_ID);
		assert_int_equal(values[KMS_CRTC_X], layer->box.x);
		assert_int_equal(values[KMS_CRTC_H], layer->box.height);
		assert_true(is_beneath(scene, &kernel, scene->crtc.primary, layer->plane));
		assert_true(scene->crtc.cursor == KMS_NO_PLANE ||
			is_beneath(scene, &kernel, layer->plane, scene->crtc.cursor));
		for (const struct kms_layer *lower = scene->frame.layers; lower < layer; lower++) {
			assert_true(lower->refusal || !boxes_overlap(&lower->box, &layer->box) ||
				is_beneath(scene, &kernel, lower->plane, layer->plane));
		}
	}
}

// Whether the `wanted` layers from `index` up have any right assignment, by trying every one.
// NOLINTNEXTLINE(misc-no-recursion): as deep as the number of layers
static bool can_fit(const struct scene *scene, uint32_t wanted, int index, int *chosen) {
	if (index == scene->frame.count) {
		return true;
	}
	if (!(wanted & 1U << index)) {
		return can_fit(scene, wanted, index + 1, chosen);
	}
	const struct kms_layer *layers = scene->frame.layers;
	for (int plane = 0; plane < scene->controller->count; plane++) {
		const struct model_planes *model = scene->controller->models[plane];
		bool fits = may_show(scene, plane, &layers[index]);
		for (int lower = 0; fits && lower < index; lower++) {
			if (wanted & 1U << lower) {
				bool ordered = model->zpos == MODEL_RANGE_ZPOS ||
					scene->controller->models[chosen[lower]]->zpos_min < model->zpos_min;
				fits = chosen[lower] != plane &&
					(ordered || !boxes_overlap(&layers[lower].box, &layers[index].box));
			}
		}
		chosen[index] = plane;
		if (fits && can_fit(scene, wanted, index + 1, chosen)) {
			return true;
		}
	}
	return false;
}

static void check_nothing_more_fits(const struct scene *scene, uint64_t *seed) {
	uint32_t placed = 0;
	int chosen[MAX_PLANES];
	for (int i = scene->frame.count - 1; i >= 0; i--) {
		bool has_plane = !scene->frame.layers[i].refusal;
		assert_int_equal(has_plane, can_fit(scene, placed | 1U << i, 0, chosen));
		placed |= has_plane ? 1U << i : 0;
	}
}

static void check_scenes(void (*check)(const struct scene *, uint64_t *), int most_layers) {
	int placed = 0, refused = 0;
	for (const struct model_controller *model = controllers;
		model < controllers + LENGTH(controllers); model++) {
		struct controller controller;
		controller_init(&controller, model);
		print_message("%s\n", model->name);
		for (uint64_t round = 0; round < ROUNDS; round++) {
			uint64_t seed = round;
			struct scene scene = random_scene(&controller, model->crtcs, most_layers, &seed);
			check(&scene, &seed);
			int count = __builtin_popcountll(kms_frame_planes(&scene.frame));
			placed += count;
			refused += scene.frame.count - count;
		}
		controller_finish(&controller);
	}
	assert_true(placed > ROUNDS && refused > ROUNDS);
}

static void every_assignment_gives_the_right_picture(void **state) {
	check_scenes(check_picture, MAX_PLANES - 1);
}

static void a_layer_is_refused_only_if_no_assignment_has_it_and_those_above(void **state) {
	check_scenes(check_nothing_more_fits, 5);
}

static void each_crtc_has_planes_of_its_own_for_wlroots(void **state) {
	for (size_t c = 0; c < LENGTH(controllers); c++) {
		struct controller controller;
		controller_init(&controller, &controllers[c]);
		plane_set taken = 0;
		for (int index = 0; index < controllers[c].crtcs; index++) {
			struct kms_crtc crtc = kms_crtc_describe(controller.planes, controller.count, index);
			assert_int_not_equal(crtc.primary, KMS_NO_PLANE);
			plane_set own = plane_bit(crtc.primary) |
				(crtc.cursor == KMS_NO_PLANE ? 0 : plane_bit(crtc.cursor));
			assert_false(own & (taken | crtc.overlays));
			assert_true(controller.planes[crtc.primary].possible_crtcs & 1U << index);
			taken |= own;
		}
		controller_finish(&controller);
	}
}

static void a_scaled_layer_gets_a_plane_that_scales(void **state) {
	for (size_t c = 0; c < LENGTH(controllers); c++) {
		struct controller controller;
		controller_init(&controller, &controllers[c]);
		struct kms_crtc crtc = kms_crtc_describe(controller.planes, controller.count, 0);
		bool any_scales = false;
		for (plane_set rest = crtc.overlays; rest; rest &= rest - 1) {
			const struct kms_plane *plane = &controller.planes[plane_set_first(rest)];
			any_scales |= controller.models[plane->id]->scales &&
				kms_plane_takes(plane, DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_LINEAR);
		}
		struct kms_layer layer = {
			DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_LINEAR, {0, 0, 64, 64}, .scaled = true};
		kms_assign(&crtc, crtc.overlays, &layer, 1);
		assert_int_equal(!layer.refusal && controller.models[layer.plane]->scales, any_scales);
		controller_finish(&controller);
	}
}

static const struct model_controller *controller_named(const char *name) {
	const struct model_controller *model = controllers;
	while (strcmp(model->name, name) != 0) {
		model++;
	}
	return model;
}

static void only_amdgpu_has_overlays_that_go_beneath_the_primary(void **state) {
	for (size_t c = 0; c < LENGTH(controllers); c++) {
		struct controller controller;
		controller_init(&controller, &controllers[c]);
		struct scene scene = {&controller, .available = ~(plane_set)0, .frame.count = 1};
		scene.crtc = kms_crtc_describe(controller.planes, controller.count, 0);
		struct kms_layer *layer = scene.frame.layers;
		*layer = (struct kms_layer){
			DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_LINEAR, {0, 0, 64, 64}, .style.underlay = true};
		kms_assign(&scene.crtc, scene.available, layer, 1);
		assert_int_equal(!layer->refusal, strncmp(controllers[c].name, "amdgpu", 6) == 0);
		struct kernel_state kernel;
		apply(&scene, &kernel, &(uint64_t){1});
		assert_true(
			layer->refusal || is_beneath(&scene, &kernel, layer->plane, scene.crtc.primary));
		controller_finish(&controller);
	}
}

// Gives the values of the plane that such a layer gets. False if it gets none.
static bool style_on(struct controller *controller, struct plane_style style, uint64_t *values) {
	struct scene scene = {controller, .available = ~(plane_set)0, .frame.count = 1};
	scene.crtc = kms_crtc_describe(controller->planes, controller->count, 0);
	struct kms_layer *layer = scene.frame.layers;
	*layer = (struct kms_layer){
		DRM_FORMAT_ARGB8888, DRM_FORMAT_MOD_LINEAR, {0, 0, 64, 64}, .style = style};
	kms_assign(&scene.crtc, scene.available, layer, 1);
	struct kernel_state kernel;
	apply(&scene, &kernel, &(uint64_t){1});
	if (!layer->refusal) {
		memcpy(values, kernel.values[layer->plane], sizeof(kernel.values[0]));
	}
	return !layer->refusal;
}

static void a_style_needs_the_property_and_sets_it(void **state) {
	struct controller controller;
	controller_init(&controller, controller_named("i915 Skylake"));
	struct kms_plane *overlay = &controller.planes[1];
	uint64_t values[KMS_PROPERTY_COUNT] = {0};
	struct plane_style faded = {.transparency = 0.75F}, opaque = {.opaque = true},
					   upside_down = {.transform = WL_OUTPUT_TRANSFORM_180};
	assert_false(
		style_on(&controller, faded, values) || style_on(&controller, upside_down, values));
	for (int property = KMS_ALPHA; property <= KMS_BLEND_MODE; property++) {
		overlay->properties[property] = property + 1;
	}
	overlay->rotations = DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_MASK;
	overlay->ignores_alpha = true;
	overlay->blend_none = 2;
	overlay->neutral[KMS_BLEND_MODE] = 7;
	assert_true(style_on(&controller, faded, values));
	assert_true(values[KMS_ALPHA] == 0x4000 && values[KMS_BLEND_MODE] == 7);
	assert_true(style_on(&controller, upside_down, values));
	assert_true(values[KMS_ALPHA] == 0xffff && values[KMS_ROTATION] == overlay->rotations);
	overlay->premultiplied = false;
	assert_false(style_on(&controller, (struct plane_style){0}, values));
	assert_true(style_on(&controller, opaque, values));
	assert_true(values[KMS_BLEND_MODE] == 2 && values[KMS_ROTATION] == DRM_MODE_ROTATE_0);
	controller_finish(&controller);
}

UNIT_MAIN(cmocka_unit_test(only_amdgpu_has_overlays_that_go_beneath_the_primary),
	cmocka_unit_test(a_style_needs_the_property_and_sets_it),
	cmocka_unit_test(every_assignment_gives_the_right_picture),
	cmocka_unit_test(a_layer_is_refused_only_if_no_assignment_has_it_and_those_above),
	cmocka_unit_test(each_crtc_has_planes_of_its_own_for_wlroots),
	cmocka_unit_test(a_scaled_layer_gets_a_plane_that_scales))
