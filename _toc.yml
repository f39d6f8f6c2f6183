format: jb-book
root: book/index
parts:
  - caption: Stock or print?
    chapters:
      - glob: book/song-zhang/*
  - caption: Synthesis
    chapters:
      - file: book/synthesis/findings
