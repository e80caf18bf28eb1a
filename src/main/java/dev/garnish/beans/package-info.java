/**
 * Follows each bean's life, picks how calls will reach its layers, and reports what came of that.
 * Start at {@link dev.garnish.beans.BeanLifecycle}. Internal.
 */
@NullMarked
package dev.garnish.beans;

import org.jspecify.annotations.NullMarked;
