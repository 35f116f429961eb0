import pytest

import helpers


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def background():
    """Starts the program, and kills it at the end of the test if it still runs."""
    processes = []

    def start(*words, **options):
        processes.append(helpers.start(*words, **options))
        return processes[-1]

    yield start
    for process in processes:
        if process.returncode is None:
            process.kill()
            process.communicate()
