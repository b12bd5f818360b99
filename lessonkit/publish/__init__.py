"""What is made from a solutions notebook: the student edition, slides, handouts and a site."""
