/**
 * Wiring only. A bean with {@code @ConditionalOnMissingBean} is one that an application may
 * replace, or that a child context shares with its parent. Internal.
 */
@NullMarked
package dev.garnish.autoconfigure;

import org.jspecify.annotations.NullMarked;
