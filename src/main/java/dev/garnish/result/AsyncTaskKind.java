package dev.garnish.result;

import dev.garnish.Call;
import java.lang.reflect.Modifier;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.async.WebAsyncTask;

/** A {@code WebAsyncTask}: a callable with a timeout, an executor and callbacks. */
final class AsyncTaskKind extends WrapperKind {
  AsyncTaskKind() {
    super(CallableKind.OF_HANDLER);
  }

  @Override
  public Object watch(Object result, long start, Call.Completion completion) {
    return super.watch(result, start, AsyncRequest.endingWithIt(result, start, completion));
  }

  @Override
  @Nullable Object unwrap(@Nullable Object given) {
    return given instanceof WebAsyncTask<?> task ? task.getCallable() : given;
  }

  /** Field by field, since the task has no getters for its callbacks. */
  @Override
  Object wrap(Object result, @Nullable Object original) {
    WebAsyncTask<?> task = new WebAsyncTask<>((Callable<?>) result);
    if (original != null) {
      ReflectionUtils.doWithFields(
          WebAsyncTask.class,
          field -> {
            ReflectionUtils.makeAccessible(field);
            field.set(task, field.get(original));
          },
          field -> !Modifier.isStatic(field.getModifiers()) && !field.getName().equals("callable"));
    }
    return task;
  }
}
