repos:
  - repo: local
    hooks:
      - id: zconf-validate
        name: zconf validate
        entry: zconf validate
        language: system
        files: ^environments/
        pass_filenames: false  # rules span files and layers
