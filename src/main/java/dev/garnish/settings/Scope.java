package dev.garnish.settings;

/** Where an option's value can come from, nearest first. */
public enum Scope {
  OVERRIDE,
  RULE,
  METHOD,
  CLASS,
  GLOBAL,
  DEFAULT
}
