PYTHON ?= python3
PORT ?= 8501
ADDRESS ?= 127.0.0.1
BIN := .venv/bin

.PHONY: run test tours quick lint messages

run: .venv/running
	$(BIN)/peakplan serve --port $(PORT) --address $(ADDRESS)

# Three processes keep two cores busy, as the browser tests often wait.
test: .venv/testing
	$(BIN)/python -m pytest -n 3 --dist loadfile --no-loadscope-reorder -m "not tour"

# The long walks in Chromium. Run them before a release, and before raising Streamlit's version.
tours: .venv/testing
	$(BIN)/python -m pytest -n 2 -m tour tests/browser

# For everyday work: the library, without pages, commands and the longest simulations.
SLOW := app browser cli deploy test_manual.py test_example_fleet.py drift/test_calibration.py \
	inputs/test_mixed_layouts.py inputs/test_round_trip.py methods/test_every_method.py \
	methods/test_method_contract.py fleet/test_plan.py fleet/test_own_forecasts.py \
	risk/test_study_weather.py shortterm/test_daily_models.py \
	shortterm/test_hourly_temperature.py

quick: .venv/testing
	$(BIN)/python -m pytest -q -n 2 --dist loadfile $(SLOW:%=--ignore tests/%)

lint: .venv/testing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Brings the Spanish catalogue in step with the texts in the source.
messages: .venv/running
	$(BIN)/pybabel -q extract -k Message -k t --no-location --sort-output \
		-o .venv/messages.pot app.py pages peakplan forecasting
	$(BIN)/pybabel -q update -N --ignore-obsolete --ignore-pot-creation-date -w 100 \
		-i .venv/messages.pot -d peakplan/locale

.venv/running: requirements.txt requirements-auth.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -r requirements.txt
	$(BIN)/python -m pip install -q --only-binary cryptography -r requirements-auth.txt \
		|| echo "The packages for sign-in were not installed. Everything else works."
	$(BIN)/python -m pip install -q --no-deps -e .
	touch $@

.venv/testing: requirements-dev.txt .venv/running
	$(BIN)/python -m pip install -q -r requirements-dev.txt
	touch $@
