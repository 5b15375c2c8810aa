stages:
  results:
    uses: solve
    games: [game.yaml]
  ranking:
    uses: my-plugin
    from: results
