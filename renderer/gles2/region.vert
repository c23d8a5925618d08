// Positions are pixels of the framebuffer, whose first row is the top of the picture.
attribute vec2 position;
uniform vec2 size;
varying vec2 within_target;

void main() {
	within_target = position;
	gl_Position = vec4(position / size * 2.0 - 1.0, 0.0, 1.0);
}
