"""What is made from a solutions notebook: the student edition, slides, handouts and a site.

Start reading at lesson.py: all four are made from its one reading of the notebook.
"""
