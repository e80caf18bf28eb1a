/** How layers tell a captured call what they did. Internal. */
@NullMarked
package dev.garnish.note;

import org.jspecify.annotations.NullMarked;
