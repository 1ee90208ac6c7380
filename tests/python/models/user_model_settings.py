AUTH_USER_MODEL = "app.Account"
