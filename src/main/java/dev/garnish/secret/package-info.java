/** The names of secrets, which the endpoints and the logging decorator both withhold. Internal. */
@NullMarked
package dev.garnish.secret;

import org.jspecify.annotations.NullMarked;
