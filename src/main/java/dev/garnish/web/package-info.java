/**
 * Spring MVC: runs the layers of handlers that have no proxy, registers routes, refuses early,
 * answers refusals and lists the routing table. Only {@link dev.garnish.web.RoutingTable} is public
 * API.
 */
@NullMarked
package dev.garnish.web;

import org.jspecify.annotations.NullMarked;
