"""The manual as a site: `sphinx-build -W docs site`."""

import mexstat

project, release = "mexstat", mexstat.__version__
author = project_copyright = "The mexstat developers"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_title = "furo", "mexstat"
default_role = "code"
myst_heading_anchors = 3
napoleon_use_ivar = True
autodoc_member_order, autodoc_typehints = "bysource", "none"
# Quotes and dashes would change options such as --mex.
smartquotes = False
