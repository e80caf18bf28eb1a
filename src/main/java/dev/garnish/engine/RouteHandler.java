package dev.garnish.engine;

import dev.garnish.scan.ClassScan;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * The method that handles a route.
 *
 * @param bean null if the handler was registered as an object
 */
public record RouteHandler(@Nullable String bean, ClassScan scan, Method method) {}
