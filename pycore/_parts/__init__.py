"""Private: the parts that transmissions are made of, what is sold, what a team owns, and what each part holds."""
