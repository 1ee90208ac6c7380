class BookAdmin:
    list_per_page = 7

    def shout(self, book):
        return book.title.upper()
