package dev.garnish.demo.setup;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpStatus;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/** Refuses a large body as it is about to be read, which is after the login check. */
@ControllerAdvice
final class BodyLimit extends RequestBodyAdviceAdapter {
  private static final int MAX_BYTES = 64 * 1024;

  private record Buffered(HttpHeaders getHeaders, InputStream getBody)
      implements HttpInputMessage {}

  @Override
  public boolean supports(
      MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
    return true;
  }

  @Override
  public HttpInputMessage beforeBodyRead(
      HttpInputMessage input,
      MethodParameter parameter,
      Type type,
      Class<? extends HttpMessageConverter<?>> converter)
      throws IOException {
    if (input.getHeaders().getContentLength() <= MAX_BYTES) {
      byte[] body = input.getBody().readNBytes(MAX_BYTES + 1);
      if (body.length <= MAX_BYTES) {
        return new Buffered(input.getHeaders(), new ByteArrayInputStream(body));
      }
    }
    throw new ResponseStatusException(
        HttpStatus.PAYLOAD_TOO_LARGE, "The body must be at most 64 KB.");
  }
}
