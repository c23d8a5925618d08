<?xml version="1.0" encoding="UTF-8"?>
<protocol name="scrim_brightness_v1">
  <copyright>
    Copyright (c) 2026 The Scrim authors

    SPDX-License-Identifier: MIT
  </copyright>

  <description summary="let a visible surface set its screen's backlight">
    A video player or a boarding pass may want the screen brighter or darker
    for as long as it is in view. With this protocol a surface asks for a
    backlight level, and the compositor gives the user's own level back when
    the surface is hidden, is destroyed or stops asking.

    A level runs from 0 to 10000 and is a linear fraction of the device's
    maximum: 3366 on a device whose maximum is 255 gives 86. The compositor
    keeps the result above a floor, so 0 is dim and not dark, and may cap it.
  </description>

  <interface name="scrim_brightness_manager_v1" version="1">
    <description summary="makes brightness objects">
      A global that adds brightness state to surfaces.
    </description>

    <enum name="error">
      <entry name="already_exists" value="0"
             summary="the surface already has a brightness object"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="destroy the manager">
        The objects that it made are not affected.
      </description>
    </request>

    <request name="get_brightness">
      <description summary="add brightness state to a surface">
        A surface has at most one brightness object at a time. Asking for a
        second raises already_exists.
      </description>
      <arg name="id" type="new_id" interface="scrim_brightness_v1"/>
      <arg name="surface" type="object" interface="wl_surface"/>
    </request>
  </interface>

  <interface name="scrim_brightness_v1" version="1">
    <description summary="one surface's wish for the backlight">
      A surface counts on the output that holds most of it, while it is mapped
      and not wholly covered. Of the surfaces that count there and ask for a
      level, the topmost gets it.

      The override is double-buffered state, applied by wl_surface.commit. Once
      the surface is destroyed, this object ignores requests and sends nothing.
    </description>

    <enum name="error">
      <entry name="invalid_level" value="0" summary="the level is above 10000"/>
    </enum>

    <enum name="status">
      <description summary="whether the override is in force, and why not">
        Treat a value that you do not know as not in force.
      </description>
      <entry name="unset" value="0" summary="the surface asks for nothing"/>
      <entry name="active" value="1" summary="the override is in force"/>
      <entry name="hidden" value="2" summary="the surface is not in view"/>
      <entry name="outranked" value="3" summary="a surface above it has the backlight"/>
      <entry name="dismissed" value="4"
             summary="the user took the backlight back; change the request and gain focus"/>
      <entry name="denied" value="5" summary="a rule of the user's forbids it"/>
    </enum>

    <enum name="reason">
      <description summary="what decides the output's level"/>
      <entry name="manual" value="0" summary="the user's own level"/>
      <entry name="override" value="1" summary="this surface or another"/>
      <entry name="limit" value="2" summary="a cap, such as for heat or battery"/>
      <entry name="off" value="3" summary="the output is off, or the surface is on none"/>
    </enum>

    <enum name="device">
      <description summary="whether the level reaches a backlight"/>
      <entry name="working" value="0"/>
      <entry name="absent" value="1" summary="the output has no backlight"/>
      <entry name="faulty" value="2" summary="it is missing, failing or slow"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="destroy the object">
        The override is unset at the surface's next commit.
      </description>
    </request>

    <request name="set_override">
      <description summary="ask for a level">
        A level above 10000 raises invalid_level.
      </description>
      <arg name="level" type="uint"/>
    </request>

    <request name="unset_override">
      <description summary="stop asking for a level"/>
    </request>

    <event name="state">
      <description summary="the outcome">
        Sent when the object is made and whenever a value changes. The level is
        the one that the surface's output is set to, or is moving to, whether or
        not a device took it.
      </description>
      <arg name="status" type="uint" enum="status"/>
      <arg name="level" type="uint" summary="0 to 10000"/>
      <arg name="reason" type="uint" enum="reason"/>
      <arg name="device" type="uint" enum="device"/>
    </event>
  </interface>
</protocol>
