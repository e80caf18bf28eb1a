package dev.garnish.proxy;

/** Marks what {@code Garnish.decorate} made, so that it is never decorated a second time. */
public interface Decorated {}
