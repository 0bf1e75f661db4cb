"""What the text tools compute. It knows no Django."""
