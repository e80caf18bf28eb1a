package dev.garnish.demo;

/** An answer, written as {@code {"result": 3}}. */
public record Result<T>(T result) {}
