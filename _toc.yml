format: jb-book
root: book/index
parts:
  - caption: Foundations
    chapters:
      - glob: book/foundations/*
  - caption: Spare parts (Song and Zhang)
    chapters:
      - glob: book/song-zhang/*
  - caption: Clouds and supply chains (Arbabian)
    chapters:
      - glob: book/arbabian/*
  - caption: Printing in the store (Rajaei Dehkordi)
    chapters:
      - glob: book/rajaei/*
  - caption: Made to measure (Wong and Eyers)
    chapters:
      - glob: book/wong-eyers/*
  - caption: A product's life (Lacroix et al.)
    chapters:
      - glob: book/lacroix/*
  - caption: Synthesis
    chapters:
      - file: book/synthesis/when-printing-pays
      - file: book/synthesis/findings
      - file: book/synthesis/errata
      - file: book/synthesis/glossary
      - file: book/synthesis/bibliography
  - caption: Manual
    chapters:
      - file: book/manual/install
      - file: book/manual/check
      - file: book/manual/check-your-own
      - file: book/manual/check-a-paper
      - file: book/manual/propositions
      - file: book/manual/plan
      - file: book/manual/teach
      - file: book/manual/course
      - file: book/manual/own-assignment
      - file: book/manual/contribute
      - file: book/manual/pages
      - file: book/manual/benchmarks
      - file: book/manual/api/index
        sections:
          - file: book/manual/api/spare_parts
          - file: book/manual/api/capacity
          - file: book/manual/api/supply_chain
          - file: book/manual/api/retail
          - file: book/manual/api/customization
          - file: book/manual/api/life_cycle
          - file: book/manual/api/algebra
          - file: book/manual/api/notebook
          - file: book/manual/api/classroom
