import pytest

SKIPPED = 77  # CTest's SKIP_RETURN_CODE.


@pytest.fixture(autouse=True)
def _work_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_sessionfinish(session, exitstatus):
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == pytest.ExitCode.OK and "skipped" in stats and "passed" not in stats:
        session.exitstatus = SKIPPED
