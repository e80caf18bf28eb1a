/** Parses, checks and resolves settings, watches the live file, and stores overrides. Internal. */
@NullMarked
package dev.garnish.settings;

import org.jspecify.annotations.NullMarked;
