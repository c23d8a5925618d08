// Paints one source. EXTERNAL, SOLID and CORNER are defined as 0 or 1.
//
// The source position comes from the pixel's centre. The varying is snapped to that, as its rounding
// depends on the rectangles that a repaint happens to be cut into. The built-in fragment coordinate
// would do, but it is mediump, which on many GPUs has no half pixels past 1024.
#if EXTERNAL
#extension GL_OES_EGL_image_external : require
#endif
#ifdef GL_FRAGMENT_PRECISION_HIGH
precision highp float;
#else
precision mediump float;
#endif

#if SOLID
uniform vec4 color;
#elif EXTERNAL
uniform samplerExternalOES source;
#else
uniform sampler2D source;
#endif
uniform vec2 origin;
uniform vec3 row_s, row_t;
uniform vec4 limits;
uniform float least_alpha;
uniform float opacity;
uniform vec4 shape; // centre, half size
uniform vec2 radii; // outer, inner
uniform float softness; // how far in a shadow reaches its full strength; 0 for a sharp edge
varying vec2 within_target;

void main() {
	vec2 centre = floor(within_target) + 0.5;
#if SOLID
	vec4 pixel = color;
#else
	vec3 position = vec3(centre - origin, 1.0);
	vec2 place = vec2(dot(row_s, position), dot(row_t, position));
	vec4 pixel = texture2D(source, clamp(place, limits.xy, limits.zw));
#endif
	pixel.a = max(pixel.a, least_alpha);
#if CORNER
	vec2 beyond = max(abs(centre - shape.xy) - (shape.zw - radii.x), 0.0);
	vec2 within = clamp(radii - length(beyond) + 0.5, 0.0, 1.0);
	if (softness > 0.0) {
		float fade = clamp((radii.x - length(beyond)) / softness, 0.0, 1.0);
		within.x = fade * fade * fade;
	}
	pixel *= within.x - within.y;
#endif
	gl_FragColor = pixel * opacity;
}
