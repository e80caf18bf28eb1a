package dev.garnish.beans;

/** How calls are to reach a class's layers. */
enum Way {
  /** Through a proxy that Spring makes for Garnish. */
  PROXY,
  /** In the methods themselves. */
  WOVEN,
  /** Where Spring MVC invokes the controller's handlers, unless it has a proxy anyway. */
  HANDLERS,
  /** Not at all, unless the bean turns out to have a proxy that Garnish can add its advice to. */
  NONE,
  /** It is a library's class or the container's plumbing, and is not even reported. */
  IGNORED
}
