<?xml version="1.0" encoding="UTF-8"?>
<protocol name="ext_background_effect_v1">
  <copyright>
    Copyright (c) 2026 The Scrim authors

    SPDX-License-Identifier: MIT
  </copyright>

  <description summary="the wire format of ext-background-effect-v1">
    The protocol is defined by wayland-protocols, from version 1.45 on. This
    file describes its messages so that Scrim builds against older versions.
  </description>

  <interface name="ext_background_effect_manager_v1" version="1">
    <enum name="error">
      <entry name="background_effect_exists" value="0" summary="a second object for one surface"/>
    </enum>

    <enum name="capability" bitfield="true">
      <entry name="blur" value="1"/>
    </enum>

    <request name="destroy" type="destructor"/>

    <event name="capabilities">
      <description summary="what the compositor can do; sent on binding"/>
      <arg name="flags" type="uint" enum="capability"/>
    </event>

    <request name="get_background_effect">
      <arg name="id" type="new_id" interface="ext_background_effect_surface_v1"/>
      <arg name="surface" type="object" interface="wl_surface"/>
    </request>
  </interface>

  <interface name="ext_background_effect_surface_v1" version="1">
    <enum name="error">
      <entry name="surface_destroyed" value="0" summary="a region was set after the surface went"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="the blur ends at the surface's next commit"/>
    </request>

    <request name="set_blur_region">
      <description summary="where to blur, from the next commit on; null for nowhere"/>
      <arg name="region" type="object" interface="wl_region" allow-null="true"/>
    </request>
  </interface>
</protocol>
