title: Operations Models for 3D Printing
author: the amops contributors
copyright: "2026"

only_build_toc_files: true
exclude_patterns: [".*", ".*/**", pkg, tests, dist, README.md, book/assignments]

# amops.book.extension executes every notebook before Sphinx reads it: in parallel, and again
# whenever the page's code or what it imports changes. Jupyter Book's own cache sees only the page.
execute:
  execute_notebooks: "off"

# The repository's public address, once it has one.
repository:
  url: ""
  branch: main

launch_buttons:
  notebook_interface: jupyterlab

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

sphinx:
  config:
    # Jupyter Book's list without thebe and comments, which load scripts from the network,
    # and without togglebutton: our folds are plain <details>.
    extensions:
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinx.ext.autodoc
      - sphinx-mathjax-offline
      - amops.book.extension
    # Excerpts under search results are fetched, which a browser refuses from file://.
    html_show_search_summary: false
    myst_dmath_double_inline: true
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    nb_ipywidgets_js: {}
    autodoc_member_order: bysource
    python_maximum_signature_line_length: 80
