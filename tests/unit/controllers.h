// The planes of real display controllers, as the drivers of Linux 6.12 expose them. Formats and
// modifiers are a subset of the real lists. Source files are in each driver's directory under
// drivers/gpu/drm.
#pragma once

#include <drm_fourcc.h>
#include <stdbool.h>
#include <stdint.h>
#include <xf86drmMode.h>

// Every format goes with every modifier.
struct model_formats {
	const uint32_t *formats; // ends with 0
	const uint64_t *modifiers; // ends with DRM_FORMAT_MOD_INVALID
};

enum model_zpos {
	MODEL_NO_ZPOS,
	MODEL_FIXED_ZPOS,
	MODEL_RANGE_ZPOS
};

// A run of identical planes. Runs are in order of creation, and so of object id.
struct model_planes {
	int count; // 0 ends the list
	uint32_t type; // DRM_PLANE_TYPE_*
	uint32_t possible_crtcs; // amdgpu and msm also set bits of CRTCs that do not exist
	enum model_zpos zpos;
	int zpos_min, zpos_max, zpos_initial; // all equal if fixed
	struct model_formats groups[3]; // unused ones are zeroed; no format is in two groups
	bool color_properties; // has COLOR_ENCODING with BT.709 and COLOR_RANGE with limited range
	bool scales;
};

struct model_controller {
	const char *name;
	int crtcs;
	const struct model_planes *planes;
};

#define FORMATS(...) ((const uint32_t[]){__VA_ARGS__, 0})
#define MODIFIERS(...) ((const uint64_t[]){__VA_ARGS__, DRM_FORMAT_MOD_INVALID})
#define RGB_8888 DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888
#define RGB_OTHER DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010
#define YUV_420 DRM_FORMAT_NV12, DRM_FORMAT_P010
#define ONLY_LINEAR MODIFIERS(DRM_FORMAT_MOD_LINEAR)

#define PRIMARY(n, crtcs) .count = (n), .type = DRM_PLANE_TYPE_PRIMARY, .possible_crtcs = (crtcs)
#define OVERLAY(n, crtcs) .count = (n), .type = DRM_PLANE_TYPE_OVERLAY, .possible_crtcs = (crtcs)
#define CURSOR(n, crtcs) .count = (n), .type = DRM_PLANE_TYPE_CURSOR, .possible_crtcs = (crtcs)
#define FIXED(z) .zpos = MODEL_FIXED_ZPOS, .zpos_min = (z), .zpos_max = (z), .zpos_initial = (z)
#define RANGE(min, max, initial)                                                                   \
	.zpos = MODEL_RANGE_ZPOS, .zpos_min = (min), .zpos_max = (max), .zpos_initial = (initial)
#define ARGB_ONLY .groups = {{FORMATS(DRM_FORMAT_ARGB8888), ONLY_LINEAR}}

// intel_crtc_init (intel_crtc.c), intel_primary_plane_create (i9xx_plane.c), and
// intel_sprite_plane_create (intel_sprite.c). Sprites are opaque; those of Haswell cannot scale.
#define I915_X DRM_FORMAT_MOD_LINEAR, I915_FORMAT_MOD_X_TILED
#define HSW_OPAQUE DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_XRGB2101010
#define HSW_PRIMARY .groups = {{FORMATS(HSW_OPAQUE, DRM_FORMAT_RGB565), MODIFIERS(I915_X)}}
#define HSW_SPRITE                                                                                 \
	.groups = {{FORMATS(HSW_OPAQUE, DRM_FORMAT_YUYV), MODIFIERS(I915_X)}}, .color_properties = true
// clang-format off
#define HSW_PIPE(crtc) \
	{PRIMARY(1, crtc), FIXED(0), HSW_PRIMARY}, \
	{OVERLAY(1, crtc), FIXED(1), HSW_SPRITE}, \
	{CURSOR(1, crtc), FIXED(2), ARGB_ONLY}
// clang-format on
static const struct model_planes haswell_planes[] = {HSW_PIPE(1), HSW_PIPE(2), HSW_PIPE(4), {0}};

// skl_universal_plane_create (skl_universal_plane.c); plane counts from intel_display_device.c.
// Skylake has no NV12. The third pipe of either chip has neither NV12 nor compression.
#define I915_Y I915_X, I915_FORMAT_MOD_Y_TILED
#define I915_Y_CCS I915_Y, I915_FORMAT_MOD_Y_TILED_CCS
// clang-format off
#define SKL_PLANE(modifiers_8888, ...) \
	.groups = {{FORMATS(RGB_8888), (modifiers_8888)}, \
		{FORMATS(RGB_OTHER, __VA_ARGS__), MODIFIERS(I915_Y)}}, \
	.color_properties = true, .scales = true
#define SKL_PIPE(crtc, ...) \
	{PRIMARY(1, crtc), FIXED(0), SKL_PLANE(__VA_ARGS__)}, \
	{OVERLAY(1, crtc), FIXED(1), SKL_PLANE(__VA_ARGS__)}, \
	{CURSOR(1, crtc), FIXED(2), ARGB_ONLY}
// clang-format on
static const struct model_planes skylake_planes[] = {
	SKL_PIPE(1, MODIFIERS(I915_Y_CCS), DRM_FORMAT_YUYV),
	SKL_PIPE(2, MODIFIERS(I915_Y_CCS), DRM_FORMAT_YUYV),
	SKL_PIPE(4, MODIFIERS(I915_Y), DRM_FORMAT_YUYV),
	{0},
};
static const struct model_planes kaby_lake_planes[] = {
	SKL_PIPE(1, MODIFIERS(I915_Y_CCS), DRM_FORMAT_YUYV, DRM_FORMAT_NV12),
	SKL_PIPE(2, MODIFIERS(I915_Y_CCS), DRM_FORMAT_YUYV, DRM_FORMAT_NV12),
	SKL_PIPE(4, MODIFIERS(I915_Y), DRM_FORMAT_YUYV),
	{0},
};

// skl_universal_plane_create and icl_get_plane_formats (skl_universal_plane.c); two of four pipes.
// The top two overlays lack NV12 and P010: the driver borrows one as luma for each such plane.
#define TGL_PLANE(...)                                                                             \
	SKL_PLANE(MODIFIERS(I915_Y, I915_FORMAT_MOD_Y_TILED_GEN12_RC_CCS), __VA_ARGS__)
// clang-format off
#define TGL_PIPE(crtc) \
	{PRIMARY(1, crtc), FIXED(0), TGL_PLANE(DRM_FORMAT_YUYV, YUV_420)}, \
	{OVERLAY(1, crtc), FIXED(1), TGL_PLANE(DRM_FORMAT_YUYV, YUV_420)}, \
	{OVERLAY(1, crtc), FIXED(2), TGL_PLANE(DRM_FORMAT_YUYV, YUV_420)}, \
	{OVERLAY(1, crtc), FIXED(3), TGL_PLANE(DRM_FORMAT_YUYV, YUV_420)}, \
	{OVERLAY(1, crtc), FIXED(4), TGL_PLANE(DRM_FORMAT_YUYV, YUV_420)}, \
	{OVERLAY(1, crtc), FIXED(5), TGL_PLANE(DRM_FORMAT_YUYV)}, \
	{OVERLAY(1, crtc), FIXED(6), TGL_PLANE(DRM_FORMAT_YUYV)}, \
	{CURSOR(1, crtc), FIXED(7), ARGB_ONLY}
// clang-format on
static const struct model_planes tiger_lake_planes[] = {TGL_PIPE(1), TGL_PIPE(2), {0}};

// amdgpu_dm_initialize_drm_device (amdgpu_dm.c), amdgpu_dm_plane_init (amdgpu_dm_plane.c), and
// dcn21_resource.c and dcn31_resource.c. The primaries' zpos is the number of overlays.
#define AMD_64K_S                                                                                  \
	(AMD_FMT_MOD | AMD_FMT_MOD_SET(TILE, AMD_FMT_MOD_TILE_GFX9_64K_S) |                            \
		AMD_FMT_MOD_SET(TILE_VERSION, AMD_FMT_MOD_TILE_VER_GFX9))
// clang-format off
#define DCN_PLANE \
	.groups = {{FORMATS(RGB_8888, RGB_OTHER, YUV_420), \
		MODIFIERS(AMD_64K_S, DRM_FORMAT_MOD_LINEAR)}}, .scales = true
#define DCN_PRIMARIES(z) \
	{PRIMARY(1, 8), FIXED(z), DCN_PLANE, .color_properties = true}, \
	{PRIMARY(1, 4), FIXED(z), DCN_PLANE, .color_properties = true}, \
	{PRIMARY(1, 2), FIXED(z), DCN_PLANE, .color_properties = true}, \
	{PRIMARY(1, 1), FIXED(z), DCN_PLANE, .color_properties = true}
#define DCN_CURSOR(crtc) {CURSOR(1, crtc), FIXED(255), ARGB_ONLY, .scales = true}
#define DCN_CURSORS DCN_CURSOR(1), DCN_CURSOR(2), DCN_CURSOR(4), DCN_CURSOR(8)
// clang-format on
static const struct model_planes dcn21_planes[] = {
	DCN_PRIMARIES(1),
	{OVERLAY(1, 0xff), RANGE(0, 254, 6), DCN_PLANE},
	DCN_CURSORS,
	{0},
};
static const struct model_planes dcn31_planes[] = {
	DCN_PRIMARIES(2),
	{OVERLAY(1, 0xff), RANGE(0, 254, 7), DCN_PLANE},
	{OVERLAY(1, 0xff), RANGE(0, 254, 8), DCN_PLANE},
	DCN_CURSORS,
	{0},
};

// _dpu_kms_drm_obj_init (dpu_kms.c), dpu_plane_init (dpu_plane.c), dpu_6_2_sc7180.h and
// dpu_4_0_sdm845.h. The nth primary and the nth cursor belong to the nth CRTC.
#define DPU_UBWC MODIFIERS(DRM_FORMAT_MOD_QCOM_COMPRESSED, DRM_FORMAT_MOD_LINEAR)
// clang-format off
#define DPU_VIG \
	.groups = {{FORMATS(RGB_8888, DRM_FORMAT_XRGB2101010, YUV_420), DPU_UBWC}, \
		{FORMATS(DRM_FORMAT_RGB565, DRM_FORMAT_YUYV), ONLY_LINEAR}}, .scales = true
#define DPU_DMA \
	.groups = {{FORMATS(RGB_8888, DRM_FORMAT_XRGB2101010), DPU_UBWC}, \
		{FORMATS(DRM_FORMAT_RGB565), ONLY_LINEAR}}
// clang-format on
static const struct model_planes sc7180_planes[] = {
	{PRIMARY(1, 0xff), RANGE(0, 255, 0), DPU_VIG}, // VIG0
	{PRIMARY(1, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA0
	{CURSOR(2, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA1 and DMA2
	{0},
};
static const struct model_planes sdm845_planes[] = {
	{PRIMARY(2, 0xff), RANGE(0, 255, 0), DPU_VIG}, // VIG0 and VIG1
	{OVERLAY(2, 0xff), RANGE(0, 255, 0), DPU_VIG}, // VIG2 and VIG3
	{OVERLAY(2, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA0 and DMA1
	{CURSOR(2, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA2 and DMA3
	{0},
};
// With one encoder there is one CRTC, and the spare cursor pipe is an overlay above the cursor.
static const struct model_planes sdm845_single_planes[] = {
	{PRIMARY(1, 0xff), RANGE(0, 255, 0), DPU_VIG}, // VIG0
	{OVERLAY(3, 0xff), RANGE(0, 255, 0), DPU_VIG}, // VIG1 to VIG3
	{OVERLAY(2, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA0 and DMA1
	{CURSOR(1, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA2
	{OVERLAY(1, 0xff), RANGE(0, 255, 0), DPU_DMA}, // DMA3
	{0},
};

// vc4_plane_init and vc4_plane_create_additional_planes (vc4_plane.c); two of up to six CRTCs.
#define VC4_T_TILED MODIFIERS(DRM_FORMAT_MOD_BROADCOM_VC4_T_TILED, DRM_FORMAT_MOD_LINEAR)
#define VC4_SAND MODIFIERS(DRM_FORMAT_MOD_BROADCOM_SAND128, DRM_FORMAT_MOD_LINEAR)
// clang-format off
#define VC4_PLANE \
	.groups = {{FORMATS(RGB_8888, DRM_FORMAT_RGB565), VC4_T_TILED}, \
		{FORMATS(DRM_FORMAT_NV12), VC4_SAND}, {FORMATS(DRM_FORMAT_XRGB2101010), ONLY_LINEAR}}, \
	.color_properties = true, .scales = true
#define VC4_OVERLAY(z) {OVERLAY(1, 3), RANGE(1, 17, z), VC4_PLANE}
static const struct model_planes vc4_planes[] = {
	{PRIMARY(1, 1), FIXED(0), VC4_PLANE},
	{PRIMARY(1, 2), FIXED(0), VC4_PLANE},
	VC4_OVERLAY(1), VC4_OVERLAY(2), VC4_OVERLAY(3), VC4_OVERLAY(4),
	VC4_OVERLAY(5), VC4_OVERLAY(6), VC4_OVERLAY(7), VC4_OVERLAY(8),
	VC4_OVERLAY(9), VC4_OVERLAY(10), VC4_OVERLAY(11), VC4_OVERLAY(12),
	VC4_OVERLAY(13), VC4_OVERLAY(14), VC4_OVERLAY(15), VC4_OVERLAY(16),
	{CURSOR(1, 1), RANGE(1, 17, 17), VC4_PLANE},
	{CURSOR(1, 2), RANGE(1, 17, 17), VC4_PLANE},
	{0},
};
// clang-format on

// vop_create_crtc (rockchip_drm_vop.c) and the window tables of rockchip_vop_reg.c; the little VOP
// is first here. The driver sets no stacking order, and ids do not follow the window numbers.
#define AFBC(flags) DRM_FORMAT_MOD_ARM_AFBC(AFBC_FORMAT_MOD_BLOCK_SIZE_16x16 | (flags))
#define AFBC_SPARSE_YTR AFBC(AFBC_FORMAT_MOD_SPARSE | AFBC_FORMAT_MOD_YTR)
#define VOP_RGB RGB_8888, DRM_FORMAT_RGB565
#define VOP_RGB_ONLY .groups = {{FORMATS(VOP_RGB), ONLY_LINEAR}}
#define VOP_RGB_NV12 .groups = {{FORMATS(VOP_RGB, DRM_FORMAT_NV12), ONLY_LINEAR}}
#define VOP_AFBC                                                                                   \
	.groups = {{FORMATS(VOP_RGB), MODIFIERS(AFBC_SPARSE_YTR, DRM_FORMAT_MOD_LINEAR)},              \
		{FORMATS(DRM_FORMAT_NV12), ONLY_LINEAR}}
static const struct model_planes rk3399_planes[] = {
	{PRIMARY(1, 1), VOP_RGB_NV12, .scales = true}, // little, window 0
	{CURSOR(1, 1), VOP_RGB_ONLY}, // little, window 2
	{PRIMARY(1, 2), VOP_AFBC, .scales = true}, // big, window 0
	{CURSOR(1, 2), VOP_RGB_ONLY}, // big, window 3
	{OVERLAY(1, 2), VOP_RGB_NV12, .scales = true}, // big, window 1
	{OVERLAY(1, 2), VOP_RGB_ONLY}, // big, window 2
	{0},
};

// vop2_create_crtcs and vop2_plane_init (rockchip_drm_vop2.c) and rockchip_vop2_reg.c, with two
// ports connected. There is no cursor, a CRTC takes three planes, and clusters refuse linear.
#define VOP2_CLUSTER                                                                               \
	.groups = {{FORMATS(RGB_8888, RGB_OTHER, DRM_FORMAT_YUYV),                                     \
		MODIFIERS(AFBC(AFBC_FORMAT_MOD_SPARSE), AFBC_SPARSE_YTR)}}
static const struct model_planes rk3568_planes[] = {
	{PRIMARY(1, 1), RANGE(0, 5, 0), VOP_RGB_ONLY, .scales = true}, // Smart0
	{PRIMARY(1, 2), RANGE(0, 5, 1), VOP_RGB_ONLY, .scales = true}, // Smart1
	{OVERLAY(1, 3), RANGE(0, 5, 2), VOP_RGB_NV12, .scales = true}, // Esmart1
	{OVERLAY(1, 3), RANGE(0, 5, 3), VOP_RGB_NV12, .scales = true}, // Esmart0
	{OVERLAY(1, 3), RANGE(0, 5, 4), VOP2_CLUSTER, .scales = true}, // Cluster0
	{OVERLAY(1, 3), RANGE(0, 5, 5), VOP2_CLUSTER, .scales = true}, // Cluster1
	{0},
};

static const struct model_controller controllers[] = {
	{"i915 Haswell", 3, haswell_planes},
	{"i915 Skylake", 3, skylake_planes},
	{"i915 Kaby Lake", 3, kaby_lake_planes},
	{"i915 Tiger Lake", 2, tiger_lake_planes},
	{"amdgpu DCN 2.1", 4, dcn21_planes},
	{"amdgpu DCN 3.1", 4, dcn31_planes},
	{"msm sc7180", 2, sc7180_planes},
	{"msm sdm845", 2, sdm845_planes},
	{"msm sdm845, one encoder", 1, sdm845_single_planes},
	{"vc4 Raspberry Pi 4", 2, vc4_planes},
	{"rockchip rk3399", 2, rk3399_planes},
	{"rockchip rk3568", 2, rk3568_planes},
};

// These names are short enough to collide with those of a test.
#undef FORMATS
#undef MODIFIERS
#undef PRIMARY
#undef OVERLAY
#undef CURSOR
#undef FIXED
#undef RANGE
