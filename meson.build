project(
	'scrim',
	'c',
	version: '0.1.0',
	license: 'MIT',
	meson_version: '>= 1.1',
	default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized', 'optimization=3'],
)

cc = meson.get_compiler('c')
sysconfdir = get_option('prefix') / get_option('sysconfdir')
add_project_arguments(
	'-D_GNU_SOURCE',
	'-DWLR_USE_UNSTABLE',
	'-DSCRIM_VERSION="@0@"'.format(meson.project_version()),
	'-DSYSCONFDIR="@0@"'.format(sysconfdir),
	cc.get_supported_arguments(
		'-Wformat=2',
		'-Wmissing-prototypes',
		'-Wshadow',
		'-Wstrict-prototypes',
		'-Wvla',
		'-fno-plt',
		'-Wno-missing-field-initializers',
		'-Wno-unused-parameter',
	),
	language: 'c',
)

top = include_directories('.')

drm = dependency('libdrm', include_type: 'system')
egl = dependency('egl')
glesv2 = dependency('glesv2')
inih = dependency('inih')
libinput = dependency('libinput', version: '>=1.26')
math = cc.find_library('m')
pango = dependency('pangocairo', include_type: 'system')
pixman = dependency('pixman-1', include_type: 'system')
png = dependency('libpng', include_type: 'system')
threads = dependency('threads')
udev = dependency('libudev')
wayland_client = dependency('wayland-client', version: '>= 1.23')
wayland_server = dependency('wayland-server')
wlroots_only = dependency('wlroots-0.18', include_type: 'system')
wlroots = declare_dependency(dependencies: [wlroots_only, wayland_server, pixman, drm, math])
xkbcommon = dependency('xkbcommon')
yyjson = dependency('yyjson', version: '>= 0.9')

# Turns a text file into a C string that is named after it.
embed = generator(
	find_program('tools/embed.sh'),
	output: '@PLAINNAME@.h',
	arguments: ['@INPUT@'],
	capture: true,
)

subdir('util')
subdir('protocols')
subdir('renderer')
subdir('backlight')
subdir('config')
subdir('compositor')
subdir('clients')
subdir('docs')
subdir('examples')
subdir('tests')
