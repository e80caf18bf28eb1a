package dev.garnish.weave;

import dev.garnish.engine.MethodSite;

/**
 * The site that a woven method leads to for one class of object.
 *
 * @param level 0 for the declaration that a virtual call reaches, and higher for those that it
 *     overrides
 * @param spied whether the object is a Mockito spy
 */
record WovenSite(WovenMethod method, MethodSite site, int level, boolean spied) {

  /**
   * What a pass is for. A static method may have a site in each of several contexts, and runs one.
   */
  Object key() {
    return method.isStatic() ? method : site;
  }
}
