// One pass of the Gaussian, along `direction`. MAX_TAPS is defined.
#ifdef GL_FRAGMENT_PRECISION_HIGH
precision highp float;
#else
precision mediump float;
#endif

uniform sampler2D source;
uniform vec2 origin;
uniform vec3 row_s, row_t;
uniform vec4 limits;
uniform vec2 direction;
uniform int taps;
uniform float weights[MAX_TAPS + 1];
varying vec2 within_target;

vec4 cell(vec2 position) {
	vec3 at = vec3(position, 1.0);
	return texture2D(source, clamp(vec2(dot(row_s, at), dot(row_t, at)), limits.xy, limits.zw));
}

void main() {
	vec2 centre = floor(within_target) + 0.5 - origin;
	vec4 sum = cell(centre) * weights[0];
	for (int i = 1; i <= MAX_TAPS; i++) {
		if (i > taps) {
			break;
		}
		vec2 offset = direction * float(i);
		sum += (cell(centre - offset) + cell(centre + offset)) * weights[i];
	}
	gl_FragColor = sum;
}
