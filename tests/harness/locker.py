class Locker:
    """Locks the session, and covers each output with one colour."""

    def __init__(self, wire, argb=0xFF000080):
        self.wire, self.argb = wire, argb
        self.keyboard = wire["wl_seat"].get_keyboard()
        self.lock = wire["ext_session_lock_manager_v1"].lock()
        wire.sync()

    def cover(self, output_index=0):
        surface = self.wire["wl_compositor"].create_surface()
        role = self.lock.get_lock_surface(surface, self.wire.bind("wl_output", output_index))
        serial, width, height = role.wait("configure")
        role.ack_configure(serial)
        self.wire.show(surface, width, height, self.argb)
        return surface

    def keys(self):
        """The codes of the keys pressed so far."""
        return [key for _, _, key, down in self.keyboard.heard("key") if down]

    def unlock(self):
        self.lock.wait("locked")
        self.lock.unlock_and_destroy()
        self.wire.sync()
