"""The linear formulation of the rules, which every solver reads."""
