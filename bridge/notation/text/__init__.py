"""Reading text: its tokens, the meaning of its words, its brackets, and the grammar within each."""
