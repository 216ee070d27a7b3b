site_name: relcore and relgui
strict: true
hooks: [docs/site_hooks.py]
exclude_docs: "*.py*"
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn

theme:
  name: material
  font: false  # the site asks no other host for anything
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features: [navigation.sections, content.code.copy]
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default, primary: white}
    - {media: "(prefers-color-scheme: dark)", scheme: slate, primary: black}

markdown_extensions:
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.superfences
  - pymdownx.highlight
  - toc: {permalink: true}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            separate_signature: true

nav:
  - Start: index.md
  - The page: [interface.md, teacher.md, serving.md]
  - Networks: [files.md, importing.md, geography.md]
  - Answers: [questions.md, auto.md, methods.md, tiers.md, sites.md, traffic.md, planning.md, rates.md, tickets.md, glossary.md]
  - Python and commands: [python.md, reference.md, commands.md, start-up.md]
  - The project: [benchmarks.md, architecture.md, page.md]
