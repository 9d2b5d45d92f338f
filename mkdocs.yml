# The manual. The rule base has a site of its own, which is generated and never committed:
# see docs/rule-base.md.
site_name: Clausework

# The site opens from a folder as well as from a server, and asks the network for nothing.
# Search would need a server, and highlight.js a network, so Pygments colours code at build time.
use_directory_urls: false
plugins: []
theme:
  name: readthedocs
  highlightjs: false
  include_search_page: false
  navigation_depth: 2
extra_css: [manual.css]
markdown_extensions:
  - codehilite:
      guess_lang: false

validation:
  anchors: warn

nav:
  - Overview: index.md
  - Designing:
      - first-calculation.md
      - app.md
      - connections.md
      - jobs.md
      - reports.md
      - word.md
      - schedules.md
      - upgrading.md
  - Analysis programs:
      - etabs.md
      - staad.md
      - space-gass.md
      - rfem.md
      - robot.md
      - risa.md
      - microstran.md
  - Checking:
      - checking.md
      - rule-base.md
      - limits.md
  - Writing rules:
      - authoring.md
      - language.md
      - mutation.md
      - figures.md
  - Reference:
      - commands.md
      - python.md
      - record.md
      - architecture.md
      - speed.md
