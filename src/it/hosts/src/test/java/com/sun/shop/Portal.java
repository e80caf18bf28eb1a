package com.sun.shop;

import dev.garnish.annotation.LoginCheck;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application whose package starts as one of the JDK's does. */
@RestController
public class Portal {
  @LoginCheck
  @GetMapping("/written")
  public String written() {
    return "written";
  }

  /** Has no decorator to give it away. */
  @RestController
  public static class Lobby {
    @GetMapping("/ruled")
    public String ruled() {
      return "ruled";
    }
  }
}
