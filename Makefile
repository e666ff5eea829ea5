PYTHON ?= python3
BIN := .venv/bin

# The tests start hundreds of processes, each of which would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo app test test-browser lint lint-player bench

demo: .venv/base
	$(BIN)/python -m levels.level3 < testdata/level3/greedy-takes-shortest-line.in

app: .venv/app
	$(BIN)/python -m simulator app

test: .venv/dev
	$(BIN)/python -m pytest -n auto --dist worksteal -m "not browser"

# The app and our pages. This needs Chromium.
test-browser: .venv/dev
	$(BIN)/python -m pytest -n auto --dist worksteal -m browser

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

# The timeline's script and style. This needs Node.js.
PLAYER := simulator/report/timeline/player
lint-player:
	npx --yes --package typescript@5.9 tsc --noEmit --allowJs --checkJs --strict --target es2022 $(PLAYER)/*.js
	npx --yes @biomejs/biome@2.3 lint --error-on-warnings $(PLAYER)/player.css

# `make bench ONLY=levels` runs one group.
bench: .venv/bench
	env -u PYTHONUNBUFFERED $(BIN)/python -m tests.benchmarks $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/app .venv/dev .venv/bench: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$(@F)]"
	@touch $@
