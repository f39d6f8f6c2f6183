PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# Pages and tests run one to a core, so BLAS threads would only compete with them.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: book serve test test-site lint record mutations bench install lock clean

book: $(READY)
	$(BIN)/jupyter-book build . -W --keep-going

# A browser runs the checker only from a server. PORT=8001 picks another port.
PORT ?= 8000
serve: book
	$(BIN)/amops serve --port $(PORT)

test: $(READY)
	$(BIN)/pytest -n auto --dist loadfile --ignore=tests/book/test_site.py

# Every page of the built site, in Chromium.
test-site: book
	$(BIN)/pytest tests/book/test_site.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Rerun the notebooks and store their outputs; PAGES="book/a.ipynb ..." picks some.
record: $(READY)
	$(BIN)/python -m amops.book.record $(PAGES)

# MUTATIONS="-k retail" picks some.
mutations: $(READY)
	$(BIN)/pytest -v -o addopts=--import-mode=importlib tests/mutations $(MUTATIONS)

# BENCH="--parts=FILE" times the planner on a real list; BENCH="-k retail" picks benchmarks.
bench: $(READY)
	$(BIN)/pytest -q -s -o addopts=--import-mode=importlib tests/benchmarks $(BENCH)

install: $(READY)

# stockpyl is a peer for the tests. It pins a Sphinx too old for Jupyter Book, hence --no-deps.
$(READY): requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -r requirements.lock
	$(BIN)/pip install -q --no-deps stockpyl==1.0.2 -e .
	$(BIN)/python -m compileall -q pkg
	touch $@

lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate -o requirements.lock

clean:
	rm -rf _build dist
