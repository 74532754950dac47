# `make docs` builds the manual in build/docs. docs/site/hooks.py adds the home page and the menu.
site_name: dpm
site_dir: build/docs
strict: true
hooks: [docs/site/hooks.py]
exclude_docs: |
  site/*.py
  __pycache__/
extra_css: [site/style.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.tabs, navigation.indexes, navigation.footer, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

plugins:
  - search

markdown_extensions:
  - tables
  - sane_lists
  - pymdownx.escapeall
  - pymdownx.highlight
  - pymdownx.superfences:
      preserve_tabs: true
  - toc:
      permalink: true
