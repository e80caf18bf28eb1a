package dev.garnish.demo.comments;

import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Timing;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import java.security.Principal;
import java.util.List;
import org.hibernate.validator.constraints.CodePointLength;
import org.hibernate.validator.constraints.Range;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Decorators on an ordinary controller. */
@RestController
class Comments {
  private final CommentStore store;

  record Draft(
      @NotNull(message = "is missing")
          @Pattern(regexp = "(?sU).*\\S.*", message = "must not be blank")
          // PostgreSQL cannot store either.
          @Pattern(
              regexp = "[^\\x00\\p{Cs}]*",
              message = "must not hold a NUL or half a surrogate pair")
          @CodePointLength(max = 2000, message = "must be at most 2000 characters")
          String text) {}

  record Page(List<Comment> comments, int page, int size, long total) {}

  Comments(CommentStore store) {
    this.store = store;
  }

  @LoginCheck
  @Timing
  @PostMapping("/comments")
  @ResponseStatus(HttpStatus.CREATED)
  Comment add(@Valid @RequestBody Draft draft, Principal author) {
    return store.add(author.getName(), draft.text());
  }

  @Timing
  @GetMapping("/comments")
  Page list(
      @RequestParam(defaultValue = "0") @Range(max = 1_000_000) int page,
      @RequestParam(defaultValue = "20") @Range(min = 1, max = 100) int size) {
    return new Page(store.newest((long) page * size, size), page, size, store.count());
  }
}
