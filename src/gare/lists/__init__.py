"""A plan as the lists that planners work from, in train numbers: platforms, shunting and units."""
