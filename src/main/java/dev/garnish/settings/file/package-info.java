/** Reads settings from properties and from the watched YAML file. Internal. */
@NullMarked
package dev.garnish.settings.file;

import org.jspecify.annotations.NullMarked;
