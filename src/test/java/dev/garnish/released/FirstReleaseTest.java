package dev.garnish.released;

class FirstReleaseTest extends ReleasedDemo {
  FirstReleaseTest() {
    super("0.1.0");
  }
}
