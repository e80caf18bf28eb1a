package dev.garnish.builtin.capture;

import dev.garnish.builtin.rendering.CallText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A recorded call that is running on this thread.
 *
 * @param nodes its place in each open tree
 * @param twin whether this is the second of a method's capture and follow layers
 */
record Frame(
    @Nullable Frame caller,
    RecordingLayer layer,
    List<CallTree.Node> nodes,
    CallText.Begun begun,
    Privacy privacy,
    boolean twin) {}
