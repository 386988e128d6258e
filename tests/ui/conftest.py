import pytest
from ui.block import TopView, write_block
from ui.desktop import Desktop, Editor


@pytest.fixture(scope="module")
def desktop(tmp_path_factory):
    running = Desktop(tmp_path_factory.mktemp("desktop"))
    yield running
    running.close()


@pytest.fixture
def start(desktop, program, tmp_path):
    """Starts the editor in the test's folder, where the last picture is left."""
    editors = []

    def start_editor(*words):
        editors.append(Editor(desktop, program, tmp_path, *words))
        return editors[-1]

    yield start_editor
    for editor in editors:
        editor.picture().save(tmp_path / "last-screen.png")
        status = editor.process.poll()
        editor.end()
        assert status in (None, 0)


@pytest.fixture
def block(tmp_path):
    return write_block(tmp_path / "block.msh")


@pytest.fixture
def editor(start, block):
    opened = start(block)
    opened.wait_for_title("block.msh")
    return opened


@pytest.fixture
def top(editor):
    return TopView(editor)
