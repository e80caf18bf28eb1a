# Sample passwords for the demo's two accounts. DEMO_USER_PASSWORD and DEMO_ADMIN_PASSWORD replace
# them. With a password that starts with "sample-", the demo listens on loopback only.
demo:
  user.password: sample-user
  admin.password: sample-admin
