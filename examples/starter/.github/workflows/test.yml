# Set the repository variable PACKSIM_REPOSITORY to the OWNER/NAME that you take packsim from,
# and PACKSIM_REF to a tag or commit of it.
name: test
on: [push, pull_request]

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.PACKSIM_REPOSITORY }}
          ref: ${{ vars.PACKSIM_REF }}
          path: packsim
      - name: Install packsim
        run: |
          packsim/.ci/packages build
          make -C packsim -j"$(nproc)" install PREFIX="$HOME/.local"
          echo "$HOME/.local/bin" >>"$GITHUB_PATH"
          echo "PKG_CONFIG_PATH=$HOME/.local/lib/pkgconfig" >>"$GITHUB_ENV"
      - run: make test suite sanitize
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: junit
          path: build/**/*.xml
