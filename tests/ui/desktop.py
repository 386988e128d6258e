"""A private X server and session bus, and the real editor on them, driven by xdotool.

GTK puts a window's actions on the session bus. The tests read them there, to wait for a state
and never for a time. Input is by keys and pointer, but for buttons whose place depends on fonts.
"""

import contextlib
import os
import subprocess
import time

import numpy
from gi.repository import Gio, GLib
from PIL import ImageGrab

PATIENCE = 90  # Seconds. Only a test that fails waits so long.
WIDTH, HEIGHT = 1280, 800
WINDOW_PATH = "/app/rework/Rework/window/1"

# No folders of services, so that no portal or daemon is started.
BUS_CONFIG = """<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/>
<allow own="*"/></policy></busconfig>"""

# Nothing moves by itself, so that pixels can be compared.
GTK_SETTINGS = """[Settings]
gtk-font-name=Cantarell 11
gtk-decoration-layout=:close
gtk-enable-animations=0
gtk-cursor-blink=0
"""


def wait_for(probe, what):
    """The first true value of `probe`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := probe()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.05)
    return value


class Desktop:
    def __init__(self, folder):
        (folder / "bus.conf").write_text(BUS_CONFIG)
        (folder / "gtk-4.0").mkdir(exist_ok=True)
        (folder / "gtk-4.0/settings.ini").write_text(GTK_SETTINGS)
        self.servers = []
        screen = f"{WIDTH}x{HEIGHT}x24"
        self.display = ":" + self.serve(
            "Xvfb", "-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp", "-noreset"
        )
        address = self.serve("dbus-daemon", f"--config-file={folder}/bus.conf", "--print-address")
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None
        )
        self.env = os.environ | {
            # GTK, Mesa and Fontconfig free little at exit.
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0",
            "DISPLAY": self.display,
            "DBUS_SESSION_BUS_ADDRESS": address,
            "GDK_BACKEND": "x11",
            "GDK_SCALE": "1",
            "GSETTINGS_BACKEND": "memory",
            "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none",
            "G_DEBUG": "fatal-criticals",
            "XDG_CONFIG_HOME": str(folder),
            "XDG_DATA_HOME": str(folder),
        }

    def serve(self, *command):
        """Starts a server, and gives the line that it prints when it is ready."""
        server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.servers.append(server)
        return server.stdout.readline().strip()

    def close(self):
        self.bus.close_sync(None)
        for server in self.servers:
            server.terminate()
            server.communicate()

    def call(self, name, path, interface, method, values=None):
        return self.bus.call_sync(name, path, interface, method, values, None, 0, PATIENCE * 1000)

    def clients(self):
        bus = "org.freedesktop.DBus"
        return set(self.call(bus, "/", bus, "ListNames")[0])

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        done = subprocess.run(command, env=self.env, capture_output=True, text=True, check=False)
        return done.stdout.strip()


class Editor:
    def __init__(self, desktop, program, folder, *words):
        self.desktop, self.xdotool = desktop, desktop.xdotool
        strangers = desktop.clients()
        self.xdotool("mousemove", WIDTH - 1, HEIGHT - 1)
        # What one test's editor leaves to be recovered is not offered in the next.
        env = desktop.env | {"XDG_STATE_HOME": f"{folder}-state"}
        self.process = subprocess.Popen([program, *words], cwd=folder, env=env)
        self.window = self.focus("Rework$")
        self.bus_name = wait_for(lambda: self.find_on_bus(strangers), "the editor on the bus")

    def find_on_bus(self, strangers):
        for name in self.desktop.clients() - strangers:
            with contextlib.suppress(GLib.Error):
                self.desktop.call(name, WINDOW_PATH, "org.gtk.Actions", "List")
                return name
        return None

    def find(self, title):
        assert self.process.poll() is None, "The editor has ended"
        return self.xdotool("search", "--onlyvisible", "--name", title).partition("\n")[0]

    def focus(self, title):
        """There is no window manager to give a new window the keyboard."""
        window = wait_for(lambda: self.find(title), f"a window named {title}")
        self.xdotool("windowfocus", "--sync", window)
        return window

    def answer(self, title, *keys, text=None):
        """Types into a dialog, and comes back to the window when that has closed."""
        self.focus(title)
        if text is not None:
            self.keys("ctrl+a")
            self.type(text)
        self.keys(*keys)
        wait_for(lambda: not self.xdotool("search", "--onlyvisible", "--name", title), "its end")
        self.xdotool("windowfocus", self.window)

    def title(self):
        return self.xdotool("getwindowname", self.window)

    def actions(self):
        return self.desktop.call(self.bus_name, WINDOW_PATH, "org.gtk.Actions", "DescribeAll")[0]

    def press(self, action, target=None):
        """As the button of that action does. The target is an integer."""
        targets = [] if target is None else [GLib.Variant("i", target)]
        values = GLib.Variant("(sava{sv})", (action, targets, {}))
        self.desktop.call(self.bus_name, WINDOW_PATH, "org.gtk.Actions", "Activate", values)

    def settle(self, can=(), cannot=(), **states):
        """Waits until no work is left, and the actions are as given."""

        def holds():
            actions = self.actions()
            return (
                all(actions[name][0] for name in can)
                and not any(actions[name][0] for name in ("stop", *cannot))
                and all(actions[k.replace("_", "-")][2] == [v] for k, v in states.items())
            )

        wait_for(holds, f"rest, with {can}, without {cannot} and with {states}")

    def wait_for_title(self, title):
        wait_for(lambda: self.title() == f"{title} – Rework", f"the title {title}")
        self.settle()

    def keys(self, *keys):
        self.xdotool("key", *keys)

    def type(self, text):
        self.xdotool("type", "--", text)

    def point(self, pixel):
        self.xdotool("mousemove", *map(round, pixel))

    def click(self, pixel, button=1):
        self.xdotool("mousemove", *map(round, pixel), "click", button)

    def drag(self, start, end, button=1):
        self.point(start)
        self.xdotool("mousedown", button)
        self.point(numpy.add(start, end) / 2)
        self.point(end)
        self.xdotool("mouseup", button)

    def picture(self):
        return ImageGrab.grab(xdisplay=self.desktop.display)

    def see(self, test, what):
        """Waits until `test` holds of the screen's pixels, by row and column, and gives them."""

        def look():
            pixels = numpy.asarray(self.picture(), dtype=int)
            return [pixels] if test(pixels) else None

        return wait_for(look, what)[0]

    def end(self):
        self.process.kill()
        self.process.wait()
