package dev.garnish.demo.comments;

import java.time.OffsetDateTime;

/** A stored comment. */
record Comment(long id, String author, String text, OffsetDateTime createdAt) {}
