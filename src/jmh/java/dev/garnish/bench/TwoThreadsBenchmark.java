package dev.garnish.bench;

import org.openjdk.jmh.annotations.Threads;

/** {@link StackBenchmark} with two threads on one bean. */
@Threads(2)
public class TwoThreadsBenchmark extends StackBenchmark {}
