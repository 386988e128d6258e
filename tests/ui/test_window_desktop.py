"""The window as part of a desktop: keys, style, scale, recent files, and no OpenGL."""

import numpy
from ui.block import TopView, box_of, is_top
from ui.desktop import GTK_SETTINGS, HEIGHT, WIDTH, wait_for

CORNER = (HEIGHT // 2, 8)  # Of the viewport, clear of the model.


def is_dark(pixels):
    return pixels[CORNER].max() < 80


def test_by_keyboard_alone_and_again_next_time(start, block, tmp_path, desktop, monkeypatch):
    for name in "XDG_CONFIG_HOME", "XDG_DATA_HOME":
        monkeypatch.setitem(desktop.env, name, str(tmp_path))
    (tmp_path / "gtk-4.0").mkdir()
    (tmp_path / "gtk-4.0/settings.ini").write_text(GTK_SETTINGS)
    editor = start(block)
    editor.wait_for_title("block.msh")
    top = TopView(editor)
    before = box_of(is_top(top.pixels))
    editor.keys("shift+Right")
    editor.see(lambda pixels: box_of(is_top(pixels))[0] == before[0] + 30, "a pan")
    editor.keys("F1")
    editor.answer("Keyboard Shortcuts", "Escape")

    menu_place = (slice(70, 150), slice(WIDTH - 150, WIDTH - 30))
    for key in "F10", "y":
        shown = numpy.asarray(editor.picture())[menu_place]
        editor.keys(key)
        editor.see(lambda pixels, shown=shown: (pixels[menu_place] != shown).any(), "a menu")
    editor.keys("d")
    editor.see(is_dark, "the dark style")
    editor.keys("shift+c")
    editor.settle(tool="convert", style="dark")
    editor.keys("ctrl+q")
    assert editor.process.wait(60) == 0

    editor = start()
    editor.settle(style="dark")
    # The newest file has the focus.
    editor.keys("Return")
    editor.wait_for_title("block.msh")
    editor.see(is_dark, "the dark style again")


def test_doubled_pixels_fill_the_viewport(start, block, desktop, monkeypatch):
    monkeypatch.setitem(desktop.env, "GDK_SCALE", "2")
    editor = start(block)
    editor.wait_for_title("block.msh")
    editor.keys("F9", "ctrl+5")

    def is_centred(pixels):
        columns = numpy.nonzero(is_top(pixels[HEIGHT // 2 : HEIGHT // 2 + 9]).any(axis=0))[0]
        return len(columns) > 400 and abs(columns[0] + columns[-1] - WIDTH) < 8

    editor.see(is_centred, "the block in the middle")


def test_without_opengl_it_says_so_and_still_saves(start, block, desktop, monkeypatch, capfd):
    monkeypatch.setitem(desktop.env, "LIBGL_ALWAYS_SOFTWARE", "1")
    monkeypatch.setitem(desktop.env, "MESA_GL_VERSION_OVERRIDE", "2.1")
    editor = start(block)
    editor.wait_for_title("block.msh")
    wait_for(lambda: "OpenGL 3.3 is not available" in capfd.readouterr().err, "the message")
    editor.settle(cannot=["save-picture"])
    block.unlink()
    editor.keys("ctrl+s")
    wait_for(block.exists, "the file")
