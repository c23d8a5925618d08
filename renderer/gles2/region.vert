// Positions are pixels of the framebuffer, whose first row is the top of the picture.
attribute vec2 position;
uniform vec2 size;

void main() {
	gl_Position = vec4(position / size * 2.0 - 1.0, 0.0, 1.0);
}
