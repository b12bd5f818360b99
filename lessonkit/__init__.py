"""What any course of checked worksheets needs. It is internal: users import the course."""
