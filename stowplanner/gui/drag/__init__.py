"""Dragging boxes, by mouse or keyboard."""
