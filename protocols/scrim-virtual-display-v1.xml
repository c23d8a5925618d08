<?xml version="1.0" encoding="UTF-8"?>
<protocol name="scrim_virtual_display_v1">
  <copyright>
    Copyright (c) 2026 The Scrim authors

    SPDX-License-Identifier: MIT
  </copyright>

  <description summary="what only a GPU could give, for tests without one">
    Video in YUV and buffers that are not ready yet reach a compositor as
    dmabufs. This protocol stands in for those on a machine with no GPU.
  </description>

  <interface name="scrim_virtual_display_v1" version="1">
    <description summary="stand-ins for dmabufs">
      It is offered only if a virtual display has NV12 or fences.
    </description>

    <enum name="error">
      <entry name="invalid_buffer" value="0"
             summary="the size, the stride or the file is not as described"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="destroy this object">
        Buffers and fences are not affected.
      </description>
    </request>

    <request name="create_nv12_buffer">
      <description summary="make a buffer of video">
        The file holds the rows of luma, and straight after them the rows of
        chroma, with the same stride. That must be even. The file must be
        sealed against shrinking. The colours are BT.709, in limited range.
      </description>
      <arg name="id" type="new_id" interface="wl_buffer"/>
      <arg name="fd" type="fd"/>
      <arg name="width" type="int"/>
      <arg name="height" type="int"/>
      <arg name="stride" type="int"/>
    </request>

    <request name="set_fence">
      <description summary="make the next commit wait">
        The surface's next commit takes effect once the file can be read, as
        an eventfd can after a write. Later commits wait behind it.
      </description>
      <arg name="surface" type="object" interface="wl_surface"/>
      <arg name="fd" type="fd"/>
    </request>
  </interface>
</protocol>
