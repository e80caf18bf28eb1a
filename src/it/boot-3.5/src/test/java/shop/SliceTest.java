package shop;

import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest(Orders.class)
@AutoConfigureMockMvc(addFilters = false)
class SliceTest extends SliceChecks {}
