language: en
intents:
  orderDrink:
    data:
      - sentences:
          - "<ask> a[n] ([{size}];[{roast}];[{shots:numberOfShots}]) {drink:coffeeDrink} [with <extras>]"
expansion_rules:
  ask: "brew|can i (get|have)|i want|(get|give|make) me|i'd like|may i have"
  extras: "{milk:milkAmount} [and {sugar:sugarAmount}]|{sugar:sugarAmount} [and {milk:milkAmount}]"
  amount: "a [little] bit of|some|a lot of|lots of"
lists:
  size:
    values: [small, medium, large, "(eight|twelve|sixteen|twenty) ounce"]
  roast:
    values: [light roast, medium roast, dark roast]
  shots:
    values: [single shot, double shot, triple shot]
  drink:
    values: [americano, cappuccino, espresso, latte, "[iced] mocha", "[iced|drip|house] coffee"]
  milk:
    values: ["[<amount>] ([skim|whole|soy|almond] milk|cream)"]
  sugar:
    values: ["[<amount>] ([brown] sugar|sweetener)"]
