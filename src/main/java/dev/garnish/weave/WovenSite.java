package dev.garnish.weave;

import dev.garnish.engine.MethodSite;
import org.jspecify.annotations.Nullable;

/**
 * The site that a woven method leads to for one class of object.
 *
 * @param level 0 for the declaration that a virtual call reaches, and higher for those that it
 *     overrides
 * @param relay see {@link Weaving#adopt}
 */
record WovenSite(WovenMethod method, MethodSite site, int level, @Nullable String relay) {

  /**
   * What identifies a call that has met its layers. A static method may have a site in each of
   * several contexts, and runs one.
   */
  Object key() {
    return method.isStatic() ? method : site;
  }
}
