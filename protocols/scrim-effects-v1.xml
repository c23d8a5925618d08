<?xml version="1.0" encoding="UTF-8"?>
<protocol name="scrim_effects_v1">
  <copyright>
    Copyright (c) 2026 The Scrim authors

    SPDX-License-Identifier: MIT
  </copyright>

  <description summary="rounded corners and background blur">
    A surface asks the compositor to round its corners, or to blur what lies
    beneath it. An effect has a price: the compositor must draw the surface
    itself, where it could otherwise have put it on a hardware plane.
  </description>

  <interface name="scrim_effects_manager_v1" version="1">
    <description summary="makes effects objects">
      A global that adds effects to surfaces.
    </description>

    <enum name="error">
      <entry name="already_exists" value="0"
             summary="the surface already has an effects object"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="destroy the manager">
        The objects that it made are not affected.
      </description>
    </request>

    <request name="get_effects">
      <description summary="add effects to a surface">
        A surface has at most one effects object at a time. Asking for a second
        raises already_exists.
      </description>
      <arg name="id" type="new_id" interface="scrim_effects_v1"/>
      <arg name="surface" type="object" interface="wl_surface"/>
    </request>
  </interface>

  <interface name="scrim_effects_v1" version="1">
    <description summary="one surface's effects">
      Effects follow the window geometry of an xdg_surface, which leaves out its
      shadow, and the whole of any other surface.

      Both radii are in surface pixels and are double-buffered state, applied by
      wl_surface.commit. Until a radius is set, the compositor's default for the
      surface holds. Once the surface is destroyed, this object ignores requests.
    </description>

    <request name="destroy" type="destructor">
      <description summary="destroy the object">
        The compositor's defaults return at the surface's next commit.
      </description>
    </request>

    <request name="set_corner_radius">
      <description summary="round the corners">
        0 keeps the corners square. The radius is clamped to half the shorter
        side, and to 1000. Subsurfaces that lie within the surface are cut by the
        same corners. A maximised or fullscreen window is always square.
      </description>
      <arg name="radius" type="uint"/>
    </request>

    <request name="set_blur_radius">
      <description summary="blur what lies beneath">
        The blur is a Gaussian with a standard deviation of half the radius, and
        shows where the surface is translucent. 0 is no blur. The radius is
        clamped to 128.
      </description>
      <arg name="radius" type="uint"/>
    </request>
  </interface>
</protocol>
