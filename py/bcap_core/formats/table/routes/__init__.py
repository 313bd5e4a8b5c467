"""The ways in which a table says where jobs go."""
